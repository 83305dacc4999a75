using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Elements;

/// <summary>The three tests of Cangiani and Munar.</summary>
public class VirtualReferenceTests
{
    private static readonly Dictionary<string, Func<Estimate, double>> Columns = new()
    {
        ["error_u_L2"] = e => e.Solution.Errors.Potential,
        ["error_projected_flux_L2"] = e => e.Solution.Errors.Flux,
        ["error_postprocessed_flux_L2"] = e => e.Solution.Errors.PostprocessedFlux,
        ["error_postprocessed_flux_Hdiv"] = e => e.Solution.Errors.PostprocessedFluxHdiv,
        ["error_total"] = e => e.TrueError.Value,
        ["Theta_total"] = e => e.Total,
        ["effectivity"] = e => 1 / e.Effectivity.Value,
    };

    private static readonly string[] Terms =
    [
        "Phi",
        "Upsilon",
        "Psi",
        "Lambda1",
        "Lambda2",
        "eta1",
        "eta2",
        "theta1",
        "theta2",
        "theta3",
        "Lambda",
        "eta",
        "theta",
    ];

    public static TheoryData<int, int> AdaptiveCases =>
        new()
        {
            { 2, 0 },
            { 2, 1 },
            { 2, 2 },
            { 3, 0 },
            { 3, 1 },
            { 3, 2 },
        };

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_smooth_test_matches_an_independent_code_and_the_printed_tables(int k)
    {
        var run = Test(1)
            .Problem.SolveOn(
                new[] { 10, 25, 40 }.Select(Mesh.Hexagons),
                Element.Virtual(k, stabilisation: 1)
            );

        Compare(1, k, run, 1e-6);
        var table1 = Table("notebooks/data/printed/cangiani-munar-table-1.csv")
            .Where(row => row.Number("k") == k);
        var table2 = Table("notebooks/data/printed/cangiani-munar-table-2.csv")
            .Where(row => row.Number("k") == k);
        foreach (
            var (estimate, first, second) in run
                .Steps.Select(step => step.Estimate)
                .Zip(table1, table2)
        )
        {
            Close(first.Number("e_sigma"), estimate.Solution.Errors.PostprocessedFluxHdiv, 2e-4);
            Close(first.Number("e_u"), estimate.Solution.Errors.Potential, 2e-4);
            Assert.All(["Phi", "eta", "Lambda"], term =>
                Close(second.Number(term), estimate[term].Total, 2e-4, term)
            );

            // The paper's columns θ and Ψ are swapped, and for k = 2 its θ and Θ hold a slip in one
            // derivative.
            Close(second.Number("theta"), estimate["Psi"].Total, 2e-4);
            if (k == 2)
                continue;
            Close(second.Number("Psi"), estimate["theta"].Total, 2e-4);
            Close(first.Number("Theta"), estimate.Total, 2e-4);
        }
    }

    [Theory]
    [MemberData(nameof(AdaptiveCases))]
    public void The_adaptive_tests_match_an_independent_code_and_reach_the_optimal_rate(
        int test,
        int k
    )
    {
        var (problem, mesh) = Test(test);
        var run = problem.SolveAdaptively(
            mesh,
            Element.Virtual(k),
            maxUnknowns: 40_000,
            marking: Marking.Maximum(0.5)
        );

        Compare(test, k, run, 1e-3);
        Assert.True(
            run.FittedRate(step => step.Estimate.TrueError.Value, lastSteps: 4) > 0.9 * (k + 1)
        );
    }

    private static (Problem Problem, Mesh Mesh) Test(int number) =>
        number switch
        {
            1 => (
                Problem
                    .Manufactured((x, y) => Cos(PI * x) * Cos(PI * y))
                    .WithNormalFlux("right", 0)
                    .WithNormalFlux("top", 0),
                null
            ),
            2 => (
                Problem
                    .Manufactured(
                        (x, y) => Pow((x - 1) * (y - 1), 2) * (1 / (x + 0.1) + 1 / (1 + y))
                    )
                    .WithExactNormalFlux("right", "top"),
                Mesh.Hexagons(10)
            ),
            _ => (
                Problem
                    .Manufactured((x, y) => Pow((x + 1) * (y + 1), 2) / Radius(x - 0.1, y - 0.1))
                    .WithExactNormalFlux("left", "bottom"),
                Mesh.Squares(20)
                    .Transform(p => new(2 * p.X - 1, 2 * p.Y - 1))
                    .Where(p => p.X < 0 || p.Y < 0)
            ),
        };

    private static void Compare(int test, int k, Run run, double tolerance)
    {
        var rows = Table("tests/data/mixed-vem.csv")
            .Where(row => row.Number("test") == test && row.Number("k") == k)
            .ToArray();
        Assert.InRange(rows.Length, 3, run.Steps.Count);
        foreach (var (row, step) in rows.Zip(run.Steps))
        {
            Assert.Equal(
                (row.Number("cells"), row.Number("N")),
                (step.Mesh.CellCount, step.Unknowns)
            );
            Assert.Equal(
                row.Number("cells_marked"),
                Marking.Maximum(0.5).Mark(step.Estimate).Count
            );
            Assert.All(Columns, column =>
                Close(row.Number(column.Key), column.Value(step.Estimate), tolerance, column.Key)
            );
            Assert.All(Terms, term =>
                Assert.Equal(
                    row.Number(term),
                    step.Estimate[term].Total,
                    tolerance * row.Number(term) + 1e-12 * step.Estimate.Total
                )
            );
        }
    }
}
