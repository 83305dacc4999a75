using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// Writes the squares of errors, and after them the squares of the exact quantities that they are
/// errors of.
/// </summary>
internal delegate void ErrorIntegrand(CellPoint point, in ExactValues exact, Span<double> values);

/// <summary>
/// Integrates errors over each cell with two Gauss rules. Where they disagree most, at a singular
/// corner or in a layer, the cell is integrated again adaptively.
/// </summary>
internal static class ErrorIntegrals
{
    private const double Tolerance = 1e-7;
    private const int MostAdaptedCells = 64;

    public static double[][] OverCells(Solution solution, int count, ErrorIntegrand integrand)
    {
        var integrals = solution.Integrals.OnShape;
        var exact = solution.Problem.Exact!;
        var mesh = solution.Mesh;
        void AtPoint(CellPoint x, Span<double> values) =>
            integrand(x, exact.At(x.Position), values);
        if (solution.Problem.ErrorQuadrature?.On(mesh.Dimension) is { } chosen)
            return integrals.OverCells(2 * count, AtPoint, _ => chosen)[..count];

        int Lower(CellPoint x) =>
            Math.Max(integrals.Rules.InCell(x.Frame.Measure) - 1, integrals.Rules.Polynomial);
        double[][] rough = integrals.OverCells(2 * count, AtPoint, x => integrals.Gauss(Lower(x)));
        double[][] fine = integrals.OverCells(2 * count, AtPoint, x =>
            integrals.Gauss(Lower(x) + 1)
        );

        // An error that is rounding itself cannot be integrated any better.
        double[] allowed =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Tolerance * fine[i].Sum() + 1e-26 * fine[count + i].Sum()),
        ];
        double Excess(int cell)
        {
            double worst = 0;
            for (int i = 0; i < count; i++)
                worst = Math.Max(
                    worst,
                    allowed[i] > 0 ? Math.Abs(fine[i][cell] - rough[i][cell]) / allowed[i] : 0
                );
            return worst;
        }

        int[] doubtful =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Where(cell => Excess(cell) > 1)
                .OrderByDescending(Excess)
                .Take(MostAdaptedCells),
        ];
        Loops.For(
            doubtful.Length,
            integrals.NewWalker,
            (walker, index, _) =>
            {
                int cell = doubtful[index];
                walker.Enter(cell);
                var quadrature = new AdaptiveQuadrature(
                    mesh.Dimension,
                    integrals.Rules.Polynomial + 2,
                    mesh.Dimension == 2 ? 600 : 60
                );
                var sums = new double[count];
                foreach (var (corners, measure) in walker.Pieces)
                {
                    var (means, _) = quadrature.Mean(
                        corners,
                        2 * count,
                        (_, position, values) =>
                        {
                            walker.Point.MoveTo(position);
                            AtPoint(walker.Point, values);
                            for (int i = 0; i < values.Length; i++)
                                values[i] *= walker.Point.Dilation;
                        },
                        (i, _) =>
                            i < count && allowed[i] > 0
                                ? allowed[i] / measure
                                : double.PositiveInfinity
                    );
                    Dense.AddScaled(sums, measure, means);
                }

                for (int i = 0; i < count; i++)
                    fine[i][cell] = sums[i];
            },
            solution.Data.IsThreadSafe,
            chunkSize: 1
        );
        return fine[..count];
    }
}
