namespace MixedFem;

/// <summary>
/// A rule that chooses the cells to refine. For one of your own, see <see cref="FromFunction"/>.
/// </summary>
public abstract class Marking
{
    /// <summary>Indicators that differ by less than this are equal but for rounding.</summary>
    private const double Tie = 1e-9;

    /// <summary>Marks the cells with η_T ≥ θ max η_T.</summary>
    /// <param name="theta">From 0, which marks all cells, to 1.</param>
    /// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
    public static Marking Maximum(double theta) =>
        theta is >= 0 and <= 1
            ? FromFunction(
                estimate => AtLeast(estimate.Squares, Square(theta) * estimate.Squares.Max()),
                Invariant($"Maximum({theta})")
            )
            : throw new ArgumentOutOfRangeException(
                nameof(theta),
                Invariant($"θ is {theta}. It must be from 0 to 1.")
            );

    /// <summary>Dörfler's rule: marks the fewest cells with Σ η_T² ≥ θ η².</summary>
    /// <param name="theta">Above 0, and 1 at most.</param>
    /// <exception cref="ArgumentOutOfRangeException">θ is outside its range.</exception>
    public static Marking Bulk(double theta) =>
        theta is > 0 and <= 1
            ? FromFunction(
                estimate => Fewest(estimate.Solution.Mesh, estimate.Squares, theta),
                Invariant($"Bulk({theta})")
            )
            : throw new ArgumentOutOfRangeException(
                nameof(theta),
                Invariant($"θ is {theta}. It must be above 0, and 1 at most.")
            );

    /// <summary>A rule from a function that gives the cells to refine.</summary>
    public static Marking FromFunction(
        Func<Estimate, IEnumerable<int>> mark,
        string name = "own marking"
    ) => new Named(name, mark ?? throw new ArgumentNullException(nameof(mark)));

    /// <summary>
    /// The cells to refine. The library's rules give them in rising order, and mark none if the
    /// estimate is zero.
    /// </summary>
    public abstract IReadOnlyList<int> Mark(Estimate estimate);

    private static IEnumerable<int> AtLeast(double[] squares, double threshold) =>
        squares.Max() > 0
            ? Enumerable
                .Range(0, squares.Length)
                .Where(cell => squares[cell] >= threshold * (1 - 1e-12))
            : [];

    internal static int[] Fewest(Mesh mesh, double[] squares, double theta)
    {
        double total = squares.Sum();
        double needed = theta * total * (1 - 1e-13);

        // Cells below this hold less than 1 − θ of the total between them, so they need no sorting.
        int[] cells = [.. AtLeast(squares, 0.5 * (1 - theta) * total / squares.Length)];
        double[] keys = Array.ConvertAll(cells, cell => -squares[cell]);
        Array.Sort(keys, cells);
        int Enough()
        {
            int count = 0;
            for (double sum = 0; sum < needed && count < cells.Length; count++)
                sum += squares[cells[count]];
            return count;
        }

        // Among equal indicators at the cut, position decides, so that the numbering of the mesh
        // does not.
        if (Enough() is > 0 and var cut)
        {
            int first = Array.FindIndex(keys, key => key >= keys[cut - 1] * (1 + Tie));
            int last = Array.FindLastIndex(keys, key => key <= keys[cut - 1] * (1 - Tie));

            double[] positions = Array.ConvertAll(cells[first..(last + 1)], cell =>
                mesh.Straight.Centroid(cell).FromOrigin.Dot(new(1, Math.E, Math.PI))
            );
            positions.AsSpan().Sort(cells.AsSpan(first..(last + 1)));
        }

        int[] marked = cells[..Enough()];
        Array.Sort(marked);
        return marked;
    }

    private sealed class Named(string name, Func<Estimate, IEnumerable<int>> mark) : Marking
    {
        public override IReadOnlyList<int> Mark(Estimate estimate) =>
            [.. mark(estimate ?? throw new ArgumentNullException(nameof(estimate)))];

        public override string ToString() => name;
    }
}
