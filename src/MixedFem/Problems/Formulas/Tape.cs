namespace MixedFem.Problems;

internal enum Operation
{
    Input,
    Constant,
    Add,
    Scale,
    Multiply,
    Reciprocal,
    Power,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Atan2,

    // The first operand, whose size is known to be that of the second at most.
    Capped,

    // From here on they branch.
    Floor,
    Abs,
    Max,
    Select,
}

/// <summary>
/// An operation with the indices of its operands, or −1 for those that it does not have.
/// </summary>
internal readonly record struct Node(
    Operation Operation,
    int First = -1,
    int Second = -1,
    int Test = -1,
    double Number = 0
);

/// <summary>
/// Formulas that share their parts. One thread writes them, and then any number may read. The
/// inputs are what a <see cref="Site"/> knows: the position, two directions, and the Jacobian of a
/// curved cell's map.
/// </summary>
internal sealed class Tape
{
    public const int FirstDirection = 3;
    public const int FirstOfJacobian = 9;

    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> indices = [];
    private readonly Dictionary<object, Formula[]?> traced = new(
        ReferenceEqualityComparer.Instance
    );

    public int Count => nodes.Count;

    public bool HasBranches => nodes.Exists(node => node.Operation >= Operation.Floor);

    public Dictionary<(int Index, int Axis), Formula> Derivatives { get; } = [];

    /// <summary>What was taken on trust to write the formulas down.</summary>
    public SortedSet<string> Assumptions { get; } = new(StringComparer.Ordinal);

    public Node this[int index] => nodes[index];

    public Formula Add(Node node)
    {
        if (indices.TryAdd(node, nodes.Count))
            nodes.Add(node);
        return new(this, indices[node]);
    }

    public Formula Constant(double value) => Add(new(Operation.Constant, Number: value));

    public Formula Input(int input) => Add(new(Operation.Input, Number: input));

    /// <summary>One of the two directions. On a facet the first is the normal.</summary>
    public Formula Direction(int which, int axis) => Input(FirstDirection + 3 * which + axis);

    public Formula Jacobian(int row, int column) => Input(FirstOfJacobian + 3 * row + column);

    /// <summary>The formulas that belong to an object, which are written once.</summary>
    public Formula[]? Once(object owner, Func<Formula[]?> write)
    {
        if (!traced.TryGetValue(owner, out var formulas))
            traced[owner] = formulas = write();
        return formulas;
    }

    /// <summary>The nodes that a formula is made of, each after its operands.</summary>
    public List<Formula> PartsOf(Formula formula)
    {
        var isUsed = new bool[formula.Index + 1];
        isUsed[^1] = true;
        for (int index = formula.Index; index >= 0; index--)
        {
            foreach (
                int operand in isUsed[index]
                    ? [nodes[index].First, nodes[index].Second, nodes[index].Test]
                    : Array.Empty<int>()
            )
                isUsed[operand < 0 ? index : operand] = true;
        }

        return
        [
            .. Enumerable
                .Range(0, isUsed.Length)
                .Where(index => isUsed[index])
                .Select(index => new Formula(this, index)),
        ];
    }
}
