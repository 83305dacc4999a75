namespace MixedFem.Adaptivity;

/// <summary>
/// Refines by several levels at once, towards a mesh on which all indicators are equal. Where the solution is smooth, the
/// element's rate predicts what a level gains. At a singular vertex it gains less, but only the cells that touch the
/// vertex need it. A wrong prediction costs a step, and never the guarantee.
/// </summary>
internal sealed class Grading
{
    /// <summary>The sum of the indicators that is aimed at, where 1 would do.</summary>
    private const double Aim = 0.6;

    /// <summary>Indicators around a vertex that outweigh the next ring's by so much show a singularity.</summary>
    private const double Outstanding = 3;

    private const int MostLevels = 12;

    private readonly Mesh mesh;
    private readonly Element element;
    private readonly double[] indicators;

    /// <summary>The indicator of a smooth cell's children, taken together, falls by 2 to this power with each level, which halves all edges.</summary>
    private readonly double rate;

    private readonly List<(int Vertex, int[] Cells)> singularities = [];
    private readonly bool[] isSingular;

    /// <param name="last">The solution on the mesh that is refined.</param>
    /// <param name="indicators">They fall as squared errors do, and should add up to 1 at most.</param>
    public Grading(Solution last, double[] indicators)
    {
        mesh = last.Mesh;
        element = last.Element;
        this.indicators = indicators;
        rate = 2 * (element.Degree + 1);
        isSingular = new bool[mesh.CellCount];
        FindSingularities();
    }

    /// <summary>The next mesh. It has about twice the cells at most, and fewer if a limit is near.</summary>
    public Mesh Refine(int maxUnknowns)
    {
        double room = (double)maxUnknowns / element.UnknownsOn(mesh) - 1;
        double budget = Math.Min(mesh.CellCount + 100, 0.6 * room * mesh.CellCount);
        var refined = Refine(Threshold(budget));
        return element.UnknownsOn(refined) > maxUnknowns ? Refine(Threshold(budget / 3)) : refined;
    }

    private void FindSingularities()
    {
        var topology = mesh.Topology;
        int[] worst = Marking.Fewest(mesh, indicators, 0.99);
        var sums = new double[mesh.VertexCount];
        var around = new List<int>?[mesh.VertexCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int vertex in topology.VerticesOf(cell))
            {
                sums[vertex] += indicators[cell];
                (around[vertex] ??= []).Add(cell);
            }
        }

        foreach (
            int vertex in worst
                .Select(cell => mesh.VerticesOf(cell).MaxBy(vertex => sums[vertex]))
                .Distinct()
        )
        {
            var cells = around[vertex]!;
            int[] neighbours = [.. cells.SelectMany(mesh.VerticesOf).Distinct()];
            if (neighbours.Any(other => sums[other] > sums[vertex]))
                continue;
            double ring = neighbours
                .SelectMany(other => around[other]!)
                .Distinct()
                .Except(cells)
                .Sum(cell => indicators[cell]);
            if (sums[vertex] <= Outstanding * ring)
                continue;
            singularities.Add((vertex, [.. cells]));
            cells.ForEach(cell => isSingular[cell] = true);
        }
    }

    /// <summary>The indicator that no cell should keep: the largest that reaches the aim, within a budget of new cells.</summary>
    private double Threshold(double budget)
    {
        // Every step takes on half of the error at least.
        double threshold =
            0.99
            * Marking
                .Fewest(mesh, indicators, 0.5)
                .Select(cell => indicators[cell])
                .DefaultIfEmpty(1)
                .Min();
        double lowest = 1e-12 * threshold;
        while (
            threshold > lowest
            && Predict(threshold).Sum > Aim
            && Predict(threshold / 2).NewCells <= budget
        )
            threshold /= 2;
        return threshold;
    }

    private (double Sum, double NewCells) Predict(double threshold)
    {
        double sum = 0;
        double newCells = 0;
        for (int cell = 0; cell < indicators.Length; cell++)
        {
            int levels = isSingular[cell]
                ? LevelsAtSingularity(cell, threshold)
                : Levels(cell, threshold);
            sum +=
                levels == 0
                    ? indicators[cell]
                    : indicators[cell]
                        * Math.Pow(2, -levels * (isSingular[cell] ? mesh.Dimension : rate));
            newCells += isSingular[cell]
                ? levels << mesh.Dimension
                : (1 << (mesh.Dimension * levels)) - 1;
        }

        return (sum, newCells);
    }

    private int Levels(int cell, double threshold) =>
        Levels(cell, threshold, mesh.Dimension + rate, most: 3);

    /// <summary>Hopes for an indicator in proportion to the cell's measure, as r ln r has it in 2D.</summary>
    private int LevelsAtSingularity(int cell, double threshold) =>
        Levels(cell, threshold, mesh.Dimension, MostLevels);

    private int Levels(int cell, double threshold, double gain, int most) =>
        indicators[cell] <= threshold
            ? 0
            : (int)Math.Min(most, Math.Ceiling(Math.Log2(indicators[cell] / threshold) / gain));

    private Mesh Refine(double threshold)
    {
        double Measure(int cell, int levels) =>
            1.5 * Math.ScaleB(mesh.CellMeasure(cell), -mesh.Dimension * levels);
        double[] largest =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell =>
                    Measure(
                        cell,
                        Math.Min(Levels(cell, threshold), isSingular[cell] ? 1 : MostLevels)
                    )
                ),
        ];
        double[] largestAt = [.. Enumerable.Repeat(double.PositiveInfinity, mesh.VertexCount)];
        foreach (var (vertex, cells) in singularities)
        {
            // Grading stops short of the rounding of the coordinates.
            double least = Math.Pow(
                1e-11 * mesh.Vertex(vertex).FromOrigin.Length + 1e-50,
                mesh.Dimension
            );
            largestAt[vertex] = Math.Max(
                least,
                cells.Max(mesh.CellMeasure)
                    * 1.5
                    * Math.ScaleB(
                        1,
                        -mesh.Dimension * cells.Max(cell => LevelsAtSingularity(cell, threshold))
                    )
            );
        }

        var refined = mesh;
        for (int round = 0; round < MostLevels; round++)
        {
            if (TooLarge(refined, largest, largestAt) is not [_, ..] cells)
                break;
            Cancellation.Token.ThrowIfCancellationRequested();
            refined = refined.Refine(cells);
        }

        return refined;
    }

    /// <summary>Refinement keeps the numbers of the vertices.</summary>
    [MethodImpl(Jit.Hot)]
    private List<int> TooLarge(Mesh refined, double[] largest, double[] largestAt)
    {
        int[] parents = refined.Ancestry.CellsIn(mesh.Ancestry, refined.CellCount)!;
        List<int> cells = [];
        for (int cell = 0; cell < parents.Length; cell++)
        {
            double allowed = largest[parents[cell]];
            foreach (int vertex in refined.Topology.VerticesOf(cell))
                allowed =
                    vertex < largestAt.Length ? Math.Min(allowed, largestAt[vertex]) : allowed;
            if (refined.CellMeasure(cell) > allowed)
                cells.Add(cell);
        }

        return cells;
    }
}
