using MixedFem.Meshes;

namespace MixedFem.Adaptivity;

/// <summary>
/// Bisects several times at once, towards a mesh on which all indicators are equal. Where the
/// solution is smooth, the element's rate predicts what a bisection gains. At singular vertices and
/// edges only the cells that touch them go on. A wrong prediction costs a step, and never the
/// guarantee.
/// </summary>
internal sealed class Grading
{
    /// <summary>The sum of the indicators that is aimed at, where 1 would do.</summary>
    private const double Aim = 0.7;

    private const int MostInCell = 6;
    private const int MostAtVertex = 48;
    private const int MostAtEdge = 9;

    /// <summary>
    /// What a bisection gains at a re-entrant right angle, where u is like r^(2/3).
    /// </summary>
    private const double EdgeGain = 4.0 / 9;

    /// <summary>
    /// The share of such a cell's indicator that is taken to be made at the edge.
    /// </summary>
    private const double EdgeShare = 0.9;

    /// <summary>What a new cell gains there, over what it gains elsewhere.</summary>
    private const double EdgeWeight = 0.3;

    /// <summary>The new cells that it takes to halve a cell's size at an edge.</summary>
    private const double EdgeCost = 4;

    private readonly Mesh mesh;
    private readonly Element element;
    private readonly double[] indicators;
    private readonly Singularities search;
    private readonly List<Singularity> singularities;
    private readonly SingularEdges edges;

    /// <summary>
    /// The cells at singular edges, with the part of their indicators that is made there.
    /// </summary>
    private readonly (int Cell, double Indicator)[] atEdges;

    /// <summary>It is lower where the last prediction was too hopeful.</summary>
    private readonly double aim;

    /// <summary>
    /// The sum of the indicators of a smooth cell's children falls by 2 to this power with each
    /// bisection.
    /// </summary>
    private readonly double gain;

    private double predicted;

    /// <param name="last">The solution on the mesh that is refined.</param>
    /// <param name="indicators">
    /// They fall as squared errors do, and should add up to 1 at most.
    /// </param>
    /// <param name="before">That of the step before, to learn from.</param>
    public Grading(Solution last, double[] indicators, Grading? before)
    {
        mesh = last.Mesh;
        element = last.Element;
        gain = 2.0 * (element.Degree + 1) / mesh.Dimension;
        search = before?.search ?? new(mesh);
        (singularities, edges) = search.Find(mesh, indicators);
        aim = Aim * Math.Clamp(before?.predicted / indicators.Sum() ?? 1, 0.3, 1);
        this.indicators = [.. indicators];
        foreach (int cell in singularities.SelectMany(singularity => singularity.Cells))
            this.indicators[cell] = 0;
        atEdges = [.. edges.Cells.Select(cell => (cell, EdgeShare * this.indicators[cell]))];
        foreach (var (cell, indicator) in atEdges)
            this.indicators[cell] -= indicator;
    }

    /// <summary>
    /// The next mesh. It has about three times the cells at most, and fewer if a limit is near.
    /// </summary>
    public Mesh Refine(int maxUnknowns)
    {
        double room = (double)maxUnknowns / element.UnknownsOn(mesh) - 1;
        double budget = Math.Min(mesh.CellCount + 200, 0.5 * room * mesh.CellCount);
        double threshold = Threshold(budget);
        predicted = Predict(threshold).Sum;
        var refined = Refine(threshold);
        return element.UnknownsOn(refined) > maxUnknowns ? Refine(Threshold(budget / 3)) : refined;
    }

    private static int Bisections(double indicator, double threshold, double gain, int most) =>
        indicator <= threshold
            ? 0
            : (int)Math.Min(most, Math.Ceiling(Math.Log2(indicator / threshold) / gain));

    private int InCell(int cell, double threshold) =>
        Bisections(indicators[cell], threshold, 1 + gain, MostInCell);

    /// <summary>Three bisections double the cells along an edge, and each gains little.</summary>
    private static int AtEdge(double indicator, double threshold) =>
        Bisections(EdgeWeight * indicator, threshold, EdgeGain + 1.0 / 3, MostAtEdge);

    /// <summary>
    /// Each bisection there adds a ring of cells, and the weaker the gain, the more rings are
    /// needed.
    /// </summary>
    private static int AtVertex(
        Singularity singularity,
        double threshold,
        int most = MostAtVertex
    ) =>
        Bisections(
            singularity.Indicator * singularity.Gain / singularity.Cells.Length,
            threshold,
            singularity.Gain,
            most
        );

    /// <summary>
    /// The indicator that no cell should keep: the largest that reaches the aim, within a budget of
    /// new cells.
    /// </summary>
    private double Threshold(double budget)
    {
        double threshold = indicators
            .Concat(singularities.Select(singularity => singularity.Indicator))
            .Concat(atEdges.Select(cell => cell.Indicator))
            .Max();
        double lowest = 1e-20 * threshold;
        double sum = Predict(threshold).Sum;
        for (
            var next = (Sum: sum, NewCells: 0.0);
            threshold > lowest && next.Sum > Math.Min(aim, 0.6 * sum);
            threshold /= 1.5
        )
        {
            bool hasMarked = next.NewCells > 0;
            next = Predict(threshold / 1.5);
            if (hasMarked && next.NewCells > budget)
                break;
        }

        return threshold;
    }

    [MethodImpl(Jit.Hot)]
    private (double Sum, double NewCells) Predict(double threshold)
    {
        double sum = 0;
        double newCells = 0;
        for (int cell = 0; cell < indicators.Length; cell++)
        {
            int bisections = InCell(cell, threshold);
            sum +=
                bisections == 0
                    ? indicators[cell]
                    : indicators[cell] * double.Exp2(-bisections * gain);
            newCells += (1 << bisections) - 1;
        }

        foreach (var singularity in singularities)
        {
            // What one step leaves undone there, no other cell can make up for.
            int bisections = AtVertex(singularity, threshold, most: int.MaxValue);
            sum += singularity.Indicator * double.Exp2(-bisections * singularity.Gain);
            newCells += Math.Min(bisections, MostAtVertex) * singularity.Cells.Length;
        }

        foreach (var (_, indicator) in atEdges)
        {
            int bisections = AtEdge(indicator, threshold);
            sum += indicator * double.Exp2(-bisections * EdgeGain);
            newCells += EdgeCost * (double.Exp2(bisections / 3.0) - 1);
        }

        return (sum, newCells);
    }

    private Mesh Refine(double threshold)
    {
        // The largest measure that may stay, with a margin for rounding and for curved sides.
        static double Halved(double measure, int times) => 1.4 * Math.ScaleB(measure, -times);
        double[] inCell =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => Halved(mesh.Straight.CellMeasure(cell), InCell(cell, threshold))),
        ];
        double[] atVertex = [.. Enumerable.Repeat(double.PositiveInfinity, mesh.VertexCount)];
        foreach (
            var singularity in singularities.Where(singularity =>
                AtVertex(singularity, threshold) > 0
            )
        )
        {
            double resolved = Math.Pow(
                1e-12 * mesh.DistanceOfFarthestTwin(singularity.Vertex),
                mesh.Dimension
            );
            atVertex[singularity.Vertex] = Math.Min(
                Halved(singularity.Measure, 1),
                Math.Max(resolved, Halved(singularity.Measure, AtVertex(singularity, threshold)))
            );
        }

        double[] atEdge = [.. inCell];
        foreach (var (cell, indicator) in atEdges)
            atEdge[cell] = Halved(mesh.Straight.CellMeasure(cell), AtEdge(indicator, threshold));

        var refined = mesh;
        int[] parents = [.. Enumerable.Range(0, mesh.CellCount)];
        while (
            TooLarge(refined, parents, inCell, atEdge, atVertex) is var marked
            && marked.Contains(true)
        )
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            var finer = refined.Bisect(marked);
            parents = Labels.Gather(
                parents,
                finer.Ancestry.CellsIn(refined.Ancestry, finer.CellCount)!
            );
            refined = finer;
        }

        return refined;
    }

    [MethodImpl(Jit.Hot)]
    private bool[] TooLarge(
        Mesh refined,
        int[] parents,
        double[] inCell,
        double[] atEdge,
        double[] atVertex
    )
    {
        var marked = new bool[parents.Length];
        for (int cell = 0; cell < parents.Length; cell++)
        {
            int parent = parents[cell];
            double allowed = inCell[parent];
            foreach (int vertex in refined.Topology.VerticesOf(cell))
            {
                if (vertex < atVertex.Length)
                    allowed = Math.Min(allowed, atVertex[vertex]);
                if (atEdge[parent] < allowed && edges.Hold(parent, refined.Topology.Vertex(vertex)))
                    allowed = atEdge[parent];
            }

            marked[cell] = refined.Straight.CellMeasure(cell) > allowed;
        }

        return marked;
    }
}
