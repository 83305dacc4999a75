using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// Sets the nodes on the Dirichlet boundary to g, and notices where two parts disagree about one.
/// </summary>
internal sealed class DirichletNodes
{
    /// <summary>
    /// One function has one value at the end of a wall, which both sides would take.
    /// </summary>
    public const string AtWalls =
        "If a wall or a contact ends there, give each side a boundary part of its own.";

    private readonly Dictionary<int, int> facetOf = [];

    public DirichletNodes(Solution solution, LagrangeSpace space, double[] values)
    {
        var data = solution.Data;
        var mesh = solution.Mesh;
        var element = space.Element;
        var (lowest, highest) = Range(values);
        Scale = Math.Max(Math.Max(-lowest, highest), solution.LargestDirichletValue);
        double tolerance = (1e-12 + mesh.RoundingOfPlace) * (highest - lowest) + 1e-14 * Scale;
        foreach (int facet in data.DirichletFacets)
        {
            int cell = mesh.Topology.FirstCell(facet);
            var corners = Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(cell));
            foreach (int i in space.LocalNodesOn(facet))
            {
                int node = space.NodesOf(cell)[i];
                var position = corners.At(element.Nodes[i]);
                double value = data.ConditionOf(facet).PotentialAt(position);
                if (facetOf.TryAdd(node, facet))
                    values[node] = value;
                else if (Math.Abs(value - values[node]) > tolerance)
                {
                    Jump = Jump ?? JumpAt(position);
                    values[node] = Math.Min(value, values[node]);
                }
            }
        }

        Jump ??= data.JumpSearch.InsideFacets is { } inside ? JumpAt(inside) : null;
        var ambients = data
            .RobinFacets.Select(facet => data.ConditionOf(facet).Potential!)
            .ToArray();
        double[] given =
        [
            .. Nodes
                .Where(node => data.ConditionOf(facetOf[node]).FixesLevel)
                .Select(node => values[node]),
            .. new double[data.HasReaction ? 1 : 0],
            .. ambients.Select(a => a.Constant),
        ];
        IsLevel =
            ambients.All(a => a.IsConstant)
            && (given.Length == 0 || given.Max() - given.Min() <= 1e-14 * Scale);
    }

    public IEnumerable<int> Nodes => facetOf.Keys;

    /// <summary>The size of the potential, against which a difference is rounding.</summary>
    public double Scale { get; }

    public string? Jump { get; }

    public bool IsLevel { get; }

    public static string JumpAt(Point position) =>
        $"The Dirichlet data jump at {position}, so the exact solution has infinite energy "
        + "and no bound exists. "
        + $"Make them continuous, or put a flux condition between the two values. {AtWalls}";

    /// <summary>A Dirichlet facet that holds the node, if any.</summary>
    public int? FacetOf(int node) => facetOf.TryGetValue(node, out int facet) ? facet : null;

    [MethodImpl(Jit.Hot)]
    private static (double Lowest, double Highest) Range(double[] values)
    {
        double lowest = values[0];
        double highest = values[0];
        foreach (double value in values)
        {
            lowest = double.MinNative(lowest, value);
            highest = double.MaxNative(highest, value);
        }
        return (lowest, highest);
    }
}
