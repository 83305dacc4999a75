namespace MixedFem.Benchmarks;

/// <summary>
/// Problems from standards, contests and the manual, each on a coarse first mesh.
/// </summary>
internal static class Practice
{
    private static Problem Sealed => new Problem().WithNormalFlux(0);

    public static Example Pipe() =>
        new(
            "The README's pipe",
            new Problem()
                .WithConductivity(0.035)
                .WithDirichlet("inside", 90)
                .WithRobin("outside", 8, 20),
            new Domain(Outline.Circle((0, 0), 0.10, "outside"), "foam")
                .WithHole(Outline.Circle((0.02, 0), 0.04, "inside"))
                .Triangulate(size: 0.05)
        );

    public static Example EveryTerm() =>
        new(
            "Every term at once",
            Sealed
                .WithConductivity("above", 10)
                .WithSource("above", 3)
                .WithBodyForce("below", (0, -2))
                .WithReaction(2)
                .WithDirichlet("left", 1)
                .WithRobin("right", 5, -2),
            Mesh.UnitSquare(4)
                .WithRegion("above", p => p.Y > 0.5)
                .WithRegion("below", p => p.Y < 0.5)
        );

    public static Example Column() =>
        new(
            "ISO 10211, case 1",
            new Problem().WithDirichlet("top", 20).WithNormalFlux("right", 0),
            Mesh.Rectangle((0, 0), (1, 2), 2, 4)
        );

    public static Example Roof()
    {
        static Outline Box(double right, double bottom, double top) =>
            Outline.Rectangle((0, bottom / 1000), (right / 1000, top / 1000));
        return new(
            "ISO 10211, case 2",
            Sealed
                .WithConductivity("insulation", 0.029)
                .WithConductivity("concrete", 1.15)
                .WithConductivity("wood", 0.12)
                .WithConductivity("aluminium", 230)
                .WithRobin("top", 1 / 0.06, 0)
                .WithRobin("bottom", 1 / 0.11, 20),
            new Domain(Box(500, 0, 47.5), "insulation")
                .WithRegion("concrete", Box(500, 41.5, 47.5))
                .WithRegion("wood", Box(15, 36.5, 41.5))
                .WithRegion("aluminium", Box(500, 0, 1.5))
                .WithRegion("aluminium", Box(1.5, 0, 36.5))
                .WithRegion("aluminium", Box(15, 35, 36.5))
                .Triangulate(0.02)
        );
    }

    public static Example Bar() =>
        new(
            "ISO 10211, case 4",
            Sealed
                .WithConductivity("insulation", 0.1)
                .WithConductivity("iron", 50)
                .WithRobin("outside", 10, 0)
                .WithRobin("inside", 10, 1),
            new Boxes()
                .WithRegion("insulation", (-0.5, 0, -0.5), (0.5, 0.2, 0.5))
                .WithHole("outside", (-1, -1, -1), (1, 0, 1))
                .WithHole("inside", (-1, 0.2, -1), (1, 1, 1))
                .WithRegion("iron", (-0.05, 0, -0.025), (0.05, 0.6, 0.025))
                .Triangulate(size: 0.1)
        );

    public static Example Plate() =>
        new(
            "NAFEMS T4",
            new Problem()
                .WithConductivity(52)
                .WithRobin(750, 0)
                .WithDirichlet("bottom", 100)
                .WithNormalFlux("left", 0),
            Mesh.Rectangle((0, 0), (0.6, 1), 3, 5)
        );

    public static Example HollowCylinder() =>
        new(
            "NAFEMS, a hollow cylinder",
            new Problem()
                .Axisymmetric()
                .WithConductivity(52)
                .WithDirichlet(273.15)
                .WithNormalFlux("shut", 0)
                .WithNormalFlux("heated", -5e5),
            Mesh.Rectangle((0.02, 0), (0.1, 0.14), 4, 7)
                .WithBoundary("heated", p => p.X < 0.0201 && p.Y is > 0.04 and < 0.1)
                .WithBoundary("shut", p => p.X < 0.0201 && p.Y is < 0.04 or > 0.1)
        );

    public static Example SolidCylinder() =>
        new(
            "NAFEMS, a solid cylinder",
            Sealed
                .Axisymmetric()
                .WithConductivity(52)
                .WithDirichlet("bottom", 0)
                .WithNormalFlux("heated", -5e5),
            Mesh.Rectangle((0, 0), (0.1, 0.05), 10, 5)
                .WithBoundary("heated", p => p.X > 0.0999 && p.Y > 0.03)
        );

    public static Example SheetPile() =>
        new(
            "A sheet pile",
            Sealed.WithNormalFlux("wall", 0).WithDirichlet("up", 1).WithDirichlet("down", 0),
            Mesh.Rectangle((-8, -1), (8, 0), 32, 2)
                .WithInterface("wall", p => p.X == 0 && p.Y > -0.5)
                .WithBoundary("up", p => p.Y == 0 && p.X < 0)
                .WithBoundary("down", p => p.Y == 0 && p.X > 0)
        );

    public static Example Well() =>
        new(
            "A well",
            new Problem().WithConductivity(1e-3).WithPointSource((0, 0), -0.01),
            new Domain(Outline.Circle((0, 0), 500), "aquifer").Triangulate(200)
        );

    public static Example ConcentricSquares() =>
        new(
            "Concentric squares",
            new Problem().WithDirichlet("inside", 1).WithDirichlet("outside", 0),
            Mesh.Rectangle((-1, -1), (1, 1), 4, 4)
                .WithBoundary("outside", _ => true)
                .Where(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)) > 0.5, "inside")
        );

    public static Example LShape() =>
        new(
            "L-shape",
            new Problem().WithSource(1),
            Mesh.Rectangle((-1, -1), (1, 1), 2, 2).Where(p => p.X < 0 || p.Y > 0)
        );

    public static Example Strip() =>
        new(
            "Problem 10 of SIAM's hundred-digit challenge",
            new Problem().WithDirichlet("left", 1).WithDirichlet("right", 1),
            Mesh.Rectangle((0, 0), (10, 1), 10, 1)
        );

    public static Example Magnet() =>
        new(
            "A round magnet",
            new Problem().WithBodyForce("magnet", (0, 1)),
            new Domain(Outline.Circle((0, 0), 10), "air")
                .WithRegion("magnet", Outline.Circle((0, 0), 1))
                .Triangulate(4)
        );

    /// <summary>A periodic unit square with an inclusion.</summary>
    public static Mesh Cell(Outline inclusion) =>
        new Domain(Outline.Rectangle((0, 0), (1, 1)), "matrix")
            .WithRegion("inclusion", inclusion)
            .WithPeriodicity("left", "right")
            .WithPeriodicity("bottom", "top")
            .Triangulate(size: 0.3);

    /// <summary>The same, for an inclusion that is made of its quarters.</summary>
    public static Mesh Cell(Func<Point, bool> inclusion) =>
        Mesh.UnitSquare(2)
            .WithPeriodicity("left", "right")
            .WithPeriodicity("bottom", "top")
            .WithRegion("inclusion", inclusion);
}
