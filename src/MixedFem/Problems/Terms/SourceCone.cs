using MathNet.Numerics.LinearAlgebra;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// The ball around a point source in which the domain and its regions are cones with their tip
/// there, in the metric of K at the tip. Its sides have flux conditions.
/// </summary>
internal sealed class SourceCone
{
    private const int MostRefinements = 12;

    private readonly ProblemData data;
    private readonly Mesh mesh;

    /// <summary>Whether K is one constant tensor times a number in each cell.</summary>
    private readonly bool isPiecewiseConstant;

    public SourceCone(ProblemData data, Point place)
    {
        this.data = data;
        mesh = data.Mesh;
        Pole = new(data, place);
        isPiecewiseConstant = Pole.Touching.All(cell => Pole.Multiple(cell) is not null);
        double nearest = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(Ends)
            .SelectMany(mesh.CellsOfFacet, (facet, cell) =>
                Distance(mesh.Topology.VerticesOfFacet(facet, cell), cell)
            )
            .Min();
        double toAxis = IsRing ? place.X / Math.Sqrt(Pole.Shape.XX) / 2 : double.PositiveInfinity;
        Radius = Math.Min(0.9 * nearest, toAxis);
        if (Obstacle(place) is { } cause)
            throw new ArgumentException(
                $"The point source at {place} {cause}. Move it a little, or put a small "
                    + "region with a source in its place."
            );
        Cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Where(cell =>
                    Distance(mesh.Topology.VerticesOf(cell), cell) < Radius
                    && (!isPiecewiseConstant || Pole.Multiple(cell) is not null)
                ),
        ];
    }

    public Pole Pole { get; }

    public double Radius { get; }

    /// <summary>The cells that may reach into the ball.</summary>
    public int[] Cells { get; }

    public bool IsRing => data.Revolution is not null && !Pole.IsOnAxis;

    /// <summary>Whether the fundamental solution is that of the cells' own K.</summary>
    public bool IsExact => isPiecewiseConstant && !IsRing;

    /// <summary>
    /// Refines the curved cells next to a problem's point sources, until those lie in straight
    /// cells.
    /// </summary>
    public static Mesh Cleared(Mesh mesh, Problem problem)
    {
        for (int round = 0; round < MostRefinements && !problem.PointSources.IsEmpty; round++)
        {
            bool IsClose(int cell) =>
                problem.PointSources.Any(source =>
                    FromOrigin([
                        .. mesh.VerticesOf(cell)
                            .Select(vertex => mesh.Vertex(vertex) - source.Place),
                    ])
                    <= 4 * mesh.MapOf(cell)!.Reach
                );
            if (Array.FindAll(mesh.CurvedCells, IsClose) is not [_, ..] cells)
                break;
            mesh = mesh.Refine(cells).Mended();
        }

        return mesh;
    }

    /// <summary>The multiple of the tip's tensor that stands for K in a cell.</summary>
    public double Multiple(int cell) => isPiecewiseConstant ? Pole.Multiple(cell) ?? 0 : 1;

    /// <summary>The angle or solid angle of a cell at the tip.</summary>
    public double Angle(int cell)
    {
        var corners = Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(cell));
        Vector[] rays = [.. corners[..(mesh.Dimension + 1)].ToArray().Select(Pole.InMetric)];
        var weights = Pole.Within(cell)!.Value;
        return Enumerable
            .Range(0, rays.Length)
            .Where(opposite => weights[opposite] > 0)
            .Sum(opposite =>
                Subtended([.. rays.Where((_, i) => i != opposite).Select(ray => ray / ray.Length)])
            );
    }

    /// <summary>The distance of a simplex from the origin.</summary>
    private static double FromOrigin(Vector[] corners)
    {
        if (corners is [var only])
            return only.Length;
        Vector[] edges = [.. corners[1..].Select(corner => corner - corners[0])];
        var shares = Matrix<double>
            .Build.Dense(edges.Length, edges.Length, (i, j) => edges[i].Dot(edges[j]))
            .Solve(Vector<double>.Build.Dense(edges.Length, i => -edges[i].Dot(corners[0])));
        double[] weights = [1 - shares.Sum(), .. shares];
        return weights.All(weight => weight >= 0)
            ? edges
                .Index()
                .Aggregate(corners[0], (foot, edge) => foot + shares[edge.Index] * edge.Item)
                .Length
            : Enumerable
                .Range(0, corners.Length)
                .Where(left => !(weights[left] >= 0))
                .Min(left => FromOrigin([.. corners.Where((_, i) => i != left)]));
    }

    private double Subtended(Vector[] rays) =>
        rays switch
        {
            [var a, var b] when Pole.IsOnAxis => 2 * Math.PI * Math.Abs(a.Y - b.Y),
            [var a, var b] => Math.Atan2(a.Cross(b).Length, a.Dot(b)),

            // Van Oosterom and Strackee (1983).
            _ => 2
                * Math.Atan2(
                    Math.Abs(rays[0].Dot(rays[1].Cross(rays[2]))),
                    1 + rays[0].Dot(rays[1]) + rays[1].Dot(rays[2]) + rays[2].Dot(rays[0])
                ),
        };

    /// <summary>A lower bound on the distance of a cell, or of one of its facets.</summary>
    private double Distance(ReadOnlySpan<int> vertices, int cell)
    {
        Vector[] corners =
        [
            .. vertices.ToArray().Select(vertex => Pole.InMetric(mesh.Vertex(vertex))),
        ];
        double bulge =
            2 * (mesh.MapOf(cell)?.Reach ?? 0) / Math.Sqrt(Pole.Shape.SmallestEigenvalue);
        double size = corners.Max(corner => (corner - corners[0]).Length);
        return (corners[0].Length > 10 * size ? corners[0].Length - size : FromOrigin(corners))
            - bulge;
    }

    private bool Ends(int facet)
    {
        int first = mesh.Topology.FirstCell(facet);
        if (mesh.Topology.IsBoundary(facet))
            return data.ConditionOf(facet) is not FluxCondition || !Pole.IsRadial(facet);
        int second = mesh.Topology.SecondCell(facet);
        bool differs =
            mesh.CellLabels.LabelOf[first] != mesh.CellLabels.LabelOf[second]
            || (
                data.Given.Materials[first] != data.Given.Materials[second]
                && Multiple(first) != Multiple(second)
            );
        return data.Conditions.IsContact(facet)
            || mesh.Topology.ShiftAcross(facet) != default
            || (differs && (!Pole.IsRadial(facet) || Multiple(first) * Multiple(second) == 0));
    }

    private string? Obstacle(Point place) =>
        Pole.Sides.Any(facet => data.ConditionOf(facet) is not FluxCondition)
            ? "lies on a side that has no flux condition"
        : Pole.IsOnPeriodicSide ? "lies on a periodic side"
        : Pole.Touching.Any(mesh.IsCurved) ? "lies on a curved side or interface, or very near one"
        : !isPiecewiseConstant
        && Pole.Touching.Any(cell => data.Given.Materials[cell].At(place) != Pole.Shape)
            ? "lies where conductivities meet that are no constant multiples of each other"
        : Pole.IsOnAxis && Pole.Shape.XY != 0 ? "lies on the axis, where K must have no xy"
        : !(Radius * Math.Sqrt(Pole.Shape.SmallestEigenvalue) > 1e5 * Pole.Tolerance)
            ? "is too close to a side, a corner or an interface to tell apart"
        : null;
}
