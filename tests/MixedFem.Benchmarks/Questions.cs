using MixedFem.Tests;

namespace MixedFem.Benchmarks;

/// <summary>
/// What users ask, from the mesh to the answer. Each takes a factor on its tolerance, so that a
/// loose run can warm it up.
/// </summary>
internal static class Questions
{
    public static readonly Dictionary<string, Func<double, Run>> All = new()
    {
        ["kellogg"] = slack => Enclose(Examples.Kellogg, Goal.Energy, slack * 1e-4),
        ["fichera"] = slack => Enclose(Examples.Fichera, Goal.Energy, slack * 1e-4),
        ["motor"] = slack => Motor(Math.Min(0.5, slack * 0.02)),
        ["L-shape"] = slack => Enclose(LShape(), Goal.Energy, slack * 1e-9),
        ["NAFEMS T4"] = slack => Enclose(Plate(), Goal.PotentialAt((0.6, 0.2)), slack * 1e-7),
        ["ISO 10211, 4"] = slack => Enclose(Bar(), Goal.FluxThrough("outside"), slack * 1e-3),
    };

    private static Run Enclose(Example example, Goal goal, double tolerance) =>
        example.Problem.Enclose(example.Mesh, goal, tolerance).Run;

    private static Run Motor(double tolerance) =>
        new Problem()
            .WithConductivity("iron", 1.0 / 5200)
            .WithSource("coil", 1)
            .WithDirichlet("rim", 0)
            .WithNormalFlux("horizontal axis", 0)
            .SolveAdaptively(
                Mesh.Read(Repository.File("notebooks/motor.msh")),
                Element.RaviartThomas(0),
                relativeTolerance: tolerance
            );

    private static Example LShape() =>
        new(
            "L-shape",
            new Problem().WithSource(1),
            Mesh.Rectangle((-1, -1), (1, 1), 2, 2).Where(p => p.X < 0 || p.Y > 0)
        );

    private static Example Plate() =>
        new(
            "NAFEMS T4",
            new Problem()
                .WithConductivity(52)
                .WithRobin(750, 0)
                .WithDirichlet("bottom", 100)
                .WithNormalFlux("left", 0),
            Mesh.Rectangle((0, 0), (0.6, 1), 3, 5)
        );

    private static Example Bar() =>
        new(
            "ISO 10211, case 4",
            new Problem()
                .WithConductivity("insulation", 0.1)
                .WithConductivity("iron", 50)
                .WithNormalFlux(0)
                .WithRobin("outside", 10, 0)
                .WithRobin("inside", 10, 1),
            new Boxes()
                .WithRegion("insulation", (-0.5, 0, -0.5), (0.5, 0.2, 0.5))
                .WithHole("outside", (-1, -1, -1), (1, 0, 1))
                .WithHole("inside", (-1, 0.2, -1), (1, 1, 1))
                .WithRegion("iron", (-0.05, 0, -0.025), (0.05, 0.6, 0.025))
                .Triangulate(size: 0.1)
        );
}
