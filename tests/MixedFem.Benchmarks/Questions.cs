using MixedFem.Tests;
using static MixedFem.Benchmarks.Practice;

namespace MixedFem.Benchmarks;

/// <summary>A run from the mesh to the answer, with its relative tolerance.</summary>
internal sealed record Question(double Tolerance, Func<double, Run> Ask);

/// <summary>What users ask. A line here is a row of the benchmark's answers.</summary>
internal static class Questions
{
    public static readonly Dictionary<string, Question> All = new()
    {
        ["kellogg"] = Enclose(() => Examples.Kellogg, Goal.Energy, 1e-4),
        ["fichera"] = Enclose(() => Examples.Fichera, Goal.Energy, 1e-4),
        ["pipe"] = Enclose(Pipe, Goal.FluxThrough("outside"), 1e-8),
        ["motor"] = new(0.02, Motor),
        ["every term"] = Enclose(EveryTerm, Goal.MeanPotential("above"), 1e-7),
        ["ISO 10211, 1"] = Enclose(Column, Goal.PotentialAt((0.5, 1.5)), 1e-8),
        ["ISO 10211, 2"] = Enclose(Roof, Goal.FluxThrough("top"), 1e-7),
        ["ISO 10211, 4"] = Enclose(Bar, Goal.FluxThrough("outside"), 1e-3),
        ["NAFEMS T4"] = Enclose(Plate, Goal.PotentialAt((0.6, 0.2)), 1e-7),
        ["hollow cylinder"] = Enclose(HollowCylinder, Goal.PotentialAt((0.04, 0.04)), 1e-7),
        ["solid cylinder"] = Enclose(SolidCylinder, Goal.PotentialAt((0.1, 0.03)), 1e-6),
        ["sheet pile"] = Enclose(SheetPile, Goal.FluxThrough("down"), 1e-7),
        ["well"] = Enclose(Well, Goal.PotentialAt((0.1, 0)), 1e-6),
        ["discs"] = Homogenise(
            () => Cell(Outline.Circle((0.5, 0.5), Math.Sqrt(0.5 / Math.PI))),
            10,
            1e-8
        ),
        ["ellipses"] = Homogenise(
            () => Cell(Outline.Ellipse((0.5, 0.5), 0.4, 0.2, Math.PI / 6)),
            10,
            1e-6
        ),
        ["squares"] = Homogenise(() => Cell(p => p.X < 0.5 && p.Y < 0.5), 100, 1e-6),
        ["checkerboard"] = Homogenise(() => Cell(p => p.X < 0.5 == p.Y < 0.5), 100, 1e-3),
        ["concentric squares"] = Enclose(ConcentricSquares, Goal.FluxThrough("outside"), 1e-9),
        ["L-shape"] = Enclose(LShape, Goal.Energy, 1e-9),
        ["SIAM"] = Enclose(Strip, Goal.PotentialAt((5, 0.5)), 1e-8),
        ["magnet"] = Enclose(Magnet, Goal.MeanFlux((0, 1), "magnet"), 1e-6),
    };

    private static Question Enclose(Func<Example> example, Goal goal, double tolerance) =>
        new(tolerance, asked =>
        {
            var (problem, mesh) = example();
            return problem.Enclose(mesh, goal, asked).Run;
        });

    private static Question Homogenise(Func<Mesh> cell, double conductivity, double tolerance) =>
        new(tolerance, asked =>
            new Problem()
                .WithConductivity("inclusion", conductivity)
                .EffectiveConductivity(cell(), asked)
                .Answer.Run
        );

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
}
