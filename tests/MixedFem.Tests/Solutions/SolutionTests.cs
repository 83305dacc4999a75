using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Solutions;

public class SolutionTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);

    [Theory]
    [InlineData("RT0", 128, 1e8)]
    [InlineData("RT0", 64, 1e-8)]
    [InlineData("BDM2", 16, 1e8)]
    [InlineData("VEM1", 16, 1e8)]
    [InlineData("RT0", 8, 1e12)]
    [InlineData("RT0", 128, 1e12)]
    [InlineData("RT1", 32, 1e16)]
    [InlineData("RT0", 16, 1e30)]
    public void Layers_in_series_conserve_mass_or_the_error_names_the_contrast(
        string name,
        int n,
        double contrast
    )
    {
        var mesh = Mesh.UnitSquare(n).WithRegion("layer", p => Abs(p.X - 0.5) < 0.25);
        var problem = new Problem()
            .WithConductivity("layer", contrast)
            .WithNormalFlux(0)
            .WithDirichlet("left", 1)
            .WithDirichlet("right", 0);
        Solution solution = null;
        if (Record.Exception(() => solution = problem.Solve(mesh, ElementNamed(name))) is { } error)
        {
            Assert.True(contrast > 1e8 && error is SolverException, error.ToString());
            Assert.Contains($"contrast of 1e{Log10(contrast):0}", error.Message);
            return;
        }

        double exact = 2 / (1 + 1 / contrast);
        Close(exact, solution.FluxThrough("right"), 1e-10);
        Close(-exact, solution.FluxThrough("left"), 1e-10);
        Assert.InRange(NormalJump(solution), 0, 1e-10);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
            Assert.InRange(Abs(solution.Outflows(cell).Sum()), 0, 1e-10 * exact / n)
        );
    }

    [Theory]
    [InlineData(2, "RT0")]
    [InlineData(2, "BDM2")]
    [InlineData(3, "RT1")]
    public void The_flux_has_the_divergence_that_is_reported_and_no_jumps(
        int dimension,
        string name
    )
    {
        var solution = Anisotropic(dimension).Solve(Shaken(dimension, 3, 2), ElementNamed(name));

        Assert.InRange(
            solution
                .IntegrateOverCells(x =>
                    Abs(x.Divergence(solution.Flux) - x.Value(solution.Divergence))
                )
                .Sum(),
            0,
            1e-12
        );
        Assert.InRange(
            solution.IntegrateOverCells(x => x.Source - x.Divergence(solution.Flux)).Max(Abs),
            0,
            1e-13
        );
        Assert.InRange(NormalJump(solution), 0, 1e-13);
    }

    [Theory]
    [InlineData("RT0")]
    [InlineData("BDM1")]
    [InlineData("VEM2")]
    public void Reported_fluxes_equal_the_data(string name)
    {
        var mesh = Shuffled(Mesh.UnitSquare(6), 5)
            .WithBoundary("east", p => p.X == 1)
            .WithBoundary("north", p => p.Y == 1)
            .WithRegion("all", _ => true)
            .WithRegion("core", p => Abs(p.X - 0.5) < 1.0 / 6 && Abs(p.Y - 0.5) < 1.0 / 6);
        var solution = new Problem()
            .WithSource("core", 9)
            .WithNormalFlux("east", 2)
            .WithNormalFlux("north", p => Exp(p.X))
            .Solve(mesh, ElementNamed(name));

        Close(2, solution.FluxThrough("east"), 1e-13);
        Close(E - 1, solution.FluxThrough("north"), 1e-12);
        Close(1, solution.FluxThrough("core", "all"), 1e-12);
    }

    [Fact]
    public void Normals_leave_the_domain_around_a_hole()
    {
        var mesh = Mesh.UnitSquare(6)
            .Where(p => Max(Abs(p.X - 0.5), Abs(p.Y - 0.5)) > 1.0 / 6, "hole");
        var solution = new Problem().WithNormalFlux("hole", -3).Solve(mesh, Lowest);

        Close(-4, solution.FluxThrough("hole"), 1e-13);
        Close(1, solution.FluxThrough("left"), 1e-12);
        Assert.True(solution.Potential.At(0.3, 0.5) > 0);
        Assert.Contains(
            "outside the mesh",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => solution.Potential.At(0.5, 0.5))
                .Message
        );
    }

    [Theory]
    [InlineData("RT1")]
    [InlineData("VEM1")]
    public void Each_floating_piece_has_a_zero_mean_and_must_balance(string name)
    {
        var mesh = (name[0] == 'V' ? Mesh.Squares(8) : Mesh.UnitSquare(8))
            .Where(p => Abs(p.X - 0.5) > 0.125)
            .WithRegion("east", p => p.X > 0.5);
        var problem = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("left", 5)
            .WithSource("east", 8)
            .WithNormalFlux("right", 3);
        var solution = problem.Solve(mesh, ElementNamed(name));
        var integrals = solution.IntegrateOverCells(x => x.Value(solution.Potential));

        Assert.Equal(0, mesh.CellsIn("east").Sum(cell => integrals[cell]), 1e-14);
        Assert.Equal(5, solution.Potential.At(0.2, 0.2), 1e-14);
        Close(8 * 0.175, solution.Flux.At(0.8, 0.3).X, 1e-12);
        Assert.Contains(
            "imbalance of 1.",
            Assert
                .Throws<ArgumentException>(() =>
                    problem.WithNormalFlux("right", 2).Solve(mesh, ElementNamed(name))
                )
                .Message
        );
    }

    [Fact]
    public void A_flux_condition_that_balances_on_each_facet_is_balanced()
    {
        var solution = new Problem()
            .WithNormalFlux(0)
            .WithNormalFlux("top", (x, y) => Cos(2 * PI * x))
            .Solve(Mesh.UnitSquare(2), Element.RaviartThomas(4));

        Close(-1 / (2 * PI * Tanh(2 * PI)), solution.ContinuousPotential.At(0, 1), 0.02);
    }

    [Fact]
    public void A_floating_manufactured_problem_is_compared_up_to_a_constant()
    {
        var run = Anisotropic(2)
            .WithExactNormalFlux()
            .SolveUniformly(Mesh.UnitSquare(4), Element.RaviartThomas(1), 1);

        Assert.InRange(
            run.Rates(step => step.Solution.Errors.Potential, RateBy.MeshSize)[1],
            1.9,
            2.1
        );
        Assert.True(run.Estimate.IsGuaranteed);
        Assert.InRange(run.Estimate.Effectivity.Value, 1, 1.5);
    }

    [Theory]
    [InlineData(1e-9, 0, 1e-15, 0)]
    [InlineData(1e7, 0, 1e9, 0)]
    [InlineData(100, 5e6, 1e-15, 1e7)]
    public void Scales_and_offsets_do_not_change_relative_results(
        double size,
        double offset,
        double k,
        double level
    )
    {
        Run Adapt(double l, double x0, double conductivity, double u0) =>
            new Problem()
                .WithConductivity(conductivity)
                .WithSource(conductivity / (l * l))
                .WithDirichlet((x, y) => u0 + Sin(3 * (x - x0) / l))
                .WithNormalFlux("top", conductivity / l)
                .SolveAdaptively(
                    Shaken(2, 4, 1).Transform(p => new(x0 + l * p.X, x0 + l * p.Y)),
                    Element.RaviartThomas(1),
                    maxSteps: 3
                );
        Run unit = Adapt(1, 0, 1, 0);
        Run scaled = Adapt(size, offset, k, level);

        Assert.Null(scaled.Estimate.WhyNotGuaranteed);
        Assert.Equal(unit.Solution.Unknowns, scaled.Solution.Unknowns);
        Close(unit.Estimate.Relative, scaled.Estimate.Relative, offset > 0 ? 1e-5 : 1e-10);
        Close(
            k * unit.Solution.FluxThrough("left"),
            scaled.Solution.FluxThrough("left"),
            offset > 0 ? 1e-7 : 1e-12
        );
    }

    [Theory]
    [InlineData(2, "RT0")]
    [InlineData(2, "BDM2")]
    [InlineData(3, "RT1")]
    [InlineData(2, "VEM1")]
    public void The_exported_systems_have_the_solution_as_theirs(int dimension, string name)
    {
        var mesh = name[0] == 'V' ? Mesh.Hexagons(2) : Unit(dimension, 4 - dimension);
        var solution = Polynomial(dimension, ElementNamed(name).Degree + 1)
            .WithExactNormalFlux("left")
            .Solve(mesh, ElementNamed(name));
        static double[] Solve(LinearSystem system)
        {
            Assert.True(system.Matrix.IsSymmetric());
            var dense = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfMatrix(
                system.Matrix
            );
            return [.. dense.Solve(system.RightHandSide)];
        }

        double[] mixed = Solve(solution.SaddlePointSystem());
        double[] traces = Solve(solution.HybridisedSystem());
        double[] potential = solution.Potential.Coefficients;
        int perFacet = traces.Length / mesh.FacetCount;

        Assert.Equal(solution.Unknowns, mixed.Length);
        Assert.All(potential, (value, i) =>
            Assert.Equal(value, mixed[^(potential.Length - i)], 1e-10)
        );
        Close(
            solution.FluxThrough("right"),
            mesh.FacetsIn("right").Sum(facet => mixed[facet * perFacet]),
            1e-10
        );
        var means = solution.IntegrateOverFacets(e =>
            solution.Problem.ExactPotential(e.Position) / e.Measure
        );
        Assert.All(means, (mean, facet) => Assert.Equal(mean, traces[facet * perFacet], 1e-10));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_point_of_a_graded_mesh_is_found(int dimension)
    {
        var mesh = Shaken(dimension, 3, 1);
        for (int round = 0; round < 12; round++)
            mesh = mesh.Refine([mesh.Locate(new(0.3, 0.3, 0.3 * (dimension - 2)))]);

        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
            Assert.Equal(cell, mesh.Locate(mesh.Centroid(cell)))
        );
        Assert.All(Enumerable.Range(0, mesh.VertexCount), vertex =>
            Assert.Contains(vertex, mesh.VerticesOf(mesh.Locate(mesh.Vertex(vertex))))
        );
        Assert.Equal(-1, mesh.Locate(new(1 + 1e-9, 0.5)));
        Assert.Equal(-1, mesh.Locate(new(double.NaN, 0.5)));
    }
}
