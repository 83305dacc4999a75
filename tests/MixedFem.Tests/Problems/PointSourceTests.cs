using MathNet.Numerics;
using static MixedFem.Tests.Proved;

namespace MixedFem.Tests.Problems;

public class PointSourceTests
{
    private static readonly Problem Sealed = new Problem().WithNormalFlux(0);
    private static readonly Mesh Disc = new Domain(
        Outline.Circle((0, 0), 1, "far"),
        "inside"
    ).Triangulate(0.4);

    [Fact]
    public void A_well_has_the_drawdown_of_Thiem_and_draws_no_refinement()
    {
        var mesh = new Domain(Outline.Circle((0, 0), 500, "far"), "aquifer").Triangulate(200);
        var well = new Problem().WithConductivity(1e-3).WithPointSource((0, 0), -0.01);
        double Head(double r) => -0.01 * Math.Log(500 / r) / (2e-3 * Math.PI);
        var answer = well.Enclose(
            mesh,
            [Goal.PotentialAt((0.1, 0)), Goal.PotentialAt((300, 0)), Goal.MeanPotential()],
            1e-6
        );
        Holds(answer, [Head(0.1), Head(300), -0.01 / (4e-3 * Math.PI)]);
        Assert.Empty(answer.Enclosure.Assumptions);
        Assert.Equal(Head(1), answer.Run.Solution.Potential.At(1, 0), 1e-3);
        var run = well.SolveAdaptively(mesh, Element.RaviartThomas(1), 0.01);
        Assert.Equal(StopReason.Tolerance, run.StopReason);
        Assert.InRange(run.Mesh.Diameter(run.Mesh.Locate((0, 0))), 10, 200);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_cell_conserves_mass(int dimension)
    {
        var mesh = dimension == 2 ? Mesh.UnitSquare(5) : Mesh.UnitCube(3);
        var place = new Point(0.31, 0.47, dimension == 3 ? 0.55 : 0);
        var solution = new Problem()
            .WithPointSource(place, 2)
            .Solve(mesh, Element.RaviartThomas(0));
        Assert.Equal(2, mesh.Boundaries.Sum(side => solution.FluxThrough(side)), 1e-13);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
            Assert.Equal(cell == mesh.Locate(place) ? 2 : 0, solution.Outflows(cell).Sum(), 1e-13)
        );
    }

    [Fact]
    public void The_quarter_five_spot_has_its_symmetries()
    {
        var mesh = Mesh.UnitSquare(2)
            .WithRegion("below", p => p.Y < 0.5)
            .WithRegion("above", p => p.Y > 0.5);
        var problem = Sealed.WithPointSource((0, 0), 1).WithPointSource((1, 1), -1);
        Goal[] goals =
        [
            Goal.PotentialAt((0.3, 0.7)),
            Goal.MeanFlux((1, 0)),
            Goal.MeanPotentialOn("left"),
            Goal.FluxThrough("below", "above"),
        ];
        Holds(problem.Enclose(mesh, goals, absoluteTolerance: 1e-6), [0, 1, 0.5, 1]);
    }

    [Fact]
    public void A_source_on_an_interface_of_tensors_gives_its_share_to_each_side()
    {
        var mesh = Mesh.UnitSquare(4).WithRegion("first", p => p.X < 0.5);
        var problem = Sealed
            .WithConductivity(new SymmetricTensor(1, 0, 5))
            .WithConductivity("first", new SymmetricTensor(3, 0, 15))
            .WithDirichlet("left", 0)
            .WithDirichlet("right", 0)
            .WithPointSource((0.5, 0.4), 1);
        Holds(
            problem.Enclose(mesh, [Goal.FluxThrough("left"), Goal.MeanPotential()], 1e-7),
            [0.75, 1.0 / 16]
        );
    }

    [Fact]
    public void A_leaky_aquifer_has_the_drawdown_of_De_Glee()
    {
        double exact =
            (
                SpecialFunctions.BesselK0(0.6)
                - SpecialFunctions.BesselK0(2)
                    * SpecialFunctions.BesselI0(0.6)
                    / SpecialFunctions.BesselI0(2)
            ) / (2 * Math.PI);
        Holds(
            new Problem()
                .WithReaction(4)
                .WithPointSource((0, 0), 1)
                .Enclose(Disc, Goal.PotentialAt((0.3, 0)), 1e-5),
            [exact]
        );
    }

    [Fact]
    public void The_conductivity_may_vary_at_a_source() =>
        Holds(
            new Problem()
                .WithConductivity((x, y) => 1 + x * x + y * y)
                .WithPointSource((0, 0), 1)
                .Enclose(Disc, Goal.MeanPotential(), 1e-4),
            [Math.Log(2) / (4 * Math.PI)]
        );

    [Fact]
    public void A_source_in_a_cube_reaches_each_end_by_the_lever_rule() =>
        Holds(
            Sealed
                .WithDirichlet("left", 0)
                .WithDirichlet("right", 0)
                .WithPointSource((0.3, 0.4, 0.55), 1)
                .Enclose(Mesh.UnitCube(2), Goal.FluxThrough("right"), 1e-3),
            [0.3]
        );

    [Fact]
    public void What_is_infinite_or_swallowed_is_refused()
    {
        var source = new Problem().WithPointSource((0, 0), 1);
        Refuses("infinite", () => source.Enclose(Disc, Goal.Energy));
        Refuses("infinite", () => source.Enclose(Disc, Goal.PotentialAt((0, 0))));
        Refuses("infinite", () => source.Solve(Disc, Element.RaviartThomas(0)).EnergyEnclosure());
        Refuses("no flux condition", () =>
            source.Solve(Mesh.UnitSquare(2), Element.RaviartThomas(0))
        );
        Refuses("outside the mesh", () =>
            source.WithPointSource((2, 0), 1).Solve(Disc, Element.RaviartThomas(0))
        );
    }
}
