using static MixedFem.JetMath;
using static MixedFem.Support.Arithmetic;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Estimators;

public class RateTests
{
    private static readonly Problem VaryingTensor = Problem
        .Manufactured(
            (x, y) => Exp(x) * Sin(2 * y),
            (x, y) => new JetTensor(xx: 2 + Sin(x + y), xy: x * y / 2, yy: 1 + Exp(x * y))
        )
        .WithExactNormalFlux("top");

    /// <summary>(2.28), (2.29), (2.68), (2.69) and (3.4) of Lovadina and Stenberg.</summary>
    [Theory]
    [InlineData(2, "RT0", 8)]
    [InlineData(2, "RT2", 4)]
    [InlineData(2, "RT6", 1)]
    [InlineData(2, "BDM1", 8)]
    [InlineData(2, "BDM3", 4)]
    [InlineData(3, "RT0", 3)]
    [InlineData(3, "RT1", 2)]
    [InlineData(3, "RT3", 2)]
    [InlineData(3, "BDM1", 5)]
    public void The_postprocessed_and_the_projected_potential_converge_like_the_flux(
        int dimension,
        string name,
        int n
    )
    {
        var element = ElementNamed(name);
        var problem =
            dimension == 2
                ? Problem.Manufactured((x, y) => Exp(x) * Sin(2 * y))
                : Problem.Manufactured((x, y, z) => Exp(x + z / 2) * Sin(2 * y + z));
        var run = problem.SolveOn(
            [Unit(dimension, n), Unit(dimension, 2 * n)],
            element,
            Estimator.LovadinaStenberg
        );
        double Rate(Func<Errors, double> error) =>
            run.Rates(step => error(step.Solution.Errors), RateBy.MeshSize)[1] - element.Degree;

        Assert.InRange(Rate(e => e.Flux + e.PostprocessedPotentialMeshNorm), 0.85, 1.25);
        Assert.InRange(Rate(e => e.FluxMeshNorm), 0.85, 1.25);
        Assert.InRange(Rate(e => e.ProjectedPotentialMeshNorm), 0.8, 2.3);
        Assert.InRange(Rate(e => e.Potential) + (name[0] == 'B' ? 1 : 0), 0.85, 1.25);

        var (solution, potential) = (run.Solution, run.Solution.PostprocessedPotential);
        var ofFlux = solution.IntegrateOverCells(x =>
            (problem.ExactFlux(x.Position) - x.Value(solution.Flux)).LengthSquared
        );
        var ofGradient = solution.IntegrateOverCells(x =>
            (problem.ExactFlux(x.Position) + x.Gradient(potential)).LengthSquared
        );
        Assert.All(run.Estimate["gradient"].Indicators, (value, cell) =>
            Assert.True(value <= Math.Sqrt(ofFlux[cell]) + Math.Sqrt(ofGradient[cell]))
        );
        Close(
            Square(solution.Errors.PostprocessedPotentialMeshNorm),
            ofGradient.Sum() + Square(run.Estimate["jump"].Total),
            1e-5
        );
    }

    [Theory]
    [InlineData(
        "RT0",
        "Guaranteed Ainsworth AinsworthHdiv Barrios2020 Barrios2022 LovadinaStenberg"
    )]
    [InlineData("RT2", "Guaranteed Barrios2022 LovadinaStenberg")]
    [InlineData("VEM0", "CangianiMunar CangianiMunarProjected")]
    [InlineData("VEM2", "CangianiMunar CangianiMunarProjected")]
    public void With_a_varying_tensor_and_flux_data_every_term_falls_at_the_optimal_rate(
        string name,
        string estimators
    )
    {
        var element = ElementNamed(name);
        Solution[] solutions =
        [
            .. new[] { 6, 12 }.Select(n =>
                VaryingTensor.Solve(name[0] == 'V' ? Mesh.Hexagons(n) : Mesh.UnitSquare(n), element)
            ),
        ];

        Assert.All(estimators.Split(' '), property =>
        {
            var estimator = (Estimator)typeof(Estimator).GetProperty(property).GetValue(null);
            Estimate coarse = estimator.Estimate(solutions[0]);
            Estimate fine = estimator.Estimate(solutions[1]);
            Assert.InRange(
                Math.Log2(coarse.TrueError.Value / fine.TrueError.Value) - element.Degree,
                0.8,
                1.3
            );
            Assert.InRange(fine.Effectivity.Value / coarse.Effectivity.Value, 0.8, 1.2);
            foreach (
                var term in fine
                    .Terms.Concat(fine.Terms.SelectMany(whole => whole.Parts))
                    .Where(term => term.Total > 1e-12)
            )
                Assert.True(
                    Math.Log2(coarse[term.Name].Total / term.Total) > element.Degree + 0.75,
                    term.Name
                );
            if (name[0] == 'V')
                Assert.All(["Upsilon", "Psi2", "flux data"], term =>
                    Assert.InRange(fine[term].Total / fine.Total, 1e-3, 1)
                );
        });
    }

    [Theory]
    [InlineData("Barrios2020")]
    [InlineData("Barrios2022")]
    public void The_residual_estimators_follow_the_error_in_space(string property)
    {
        var estimator = (Estimator)typeof(Estimator).GetProperty(property).GetValue(null);
        var run = Anisotropic(3)
            .SolveOn([Mesh.UnitCube(3), Mesh.UnitCube(6)], Element.RaviartThomas(0), estimator);

        Assert.InRange(run.Rates(by: RateBy.MeshSize)[1], 0.85, 1.15);
        Assert.InRange(
            run.Rates(step => step.Estimate["tangential jump"].Total, RateBy.MeshSize)[1],
            0.75,
            1.15
        );
    }

    [Theory]
    [InlineData("RT0", "Guaranteed")]
    [InlineData("RT1", "Guaranteed")]
    [InlineData("RT2", "Guaranteed")]
    [InlineData("BDM1", "Guaranteed")]
    [InlineData("BDM1", "LovadinaStenberg")]
    [InlineData("RT0", "Barrios2020")]
    [InlineData("RT1", "Barrios2022")]
    public void Adaptivity_restores_the_optimal_rate_on_the_L_shape(string name, string property)
    {
        var (element, estimator) = (
            ElementNamed(name),
            (Estimator)typeof(Estimator).GetProperty(property).GetValue(null)
        );
        var run = Examples.LShape.Problem.SolveAdaptively(
            Examples.LShape.Mesh,
            element,
            maxUnknowns: name == "RT2" ? 70_000 : 30_000,
            estimator: estimator
        );

        Assert.InRange(
            run.FittedRate(step => step.Solution.Errors.Flux, lastSteps: 4) / (element.Degree + 1),
            0.93,
            1.15
        );
        if (estimator == Estimator.Guaranteed)
        {
            Assert.All(run.Steps.Where(step => step.Unknowns >= 5000), step =>
                Assert.InRange(step.Estimate.Effectivity.Value, 1, 1.10)
            );
        }
    }

    [Fact]
    public void Adaptivity_beats_uniform_refinement_on_the_Fichera_corner()
    {
        var (problem, mesh) = Examples.Fichera;
        var uniform = problem.Solve(mesh.RefineUniformly(3), Element.RaviartThomas(0));
        var adaptive = problem.SolveAdaptively(
            mesh,
            Element.RaviartThomas(0),
            maxUnknowns: uniform.Unknowns
        );
        static double Cost(Estimate e) => e.Total * Math.Cbrt(e.Solution.Unknowns);

        Assert.True(Cost(adaptive.Estimate) < 0.9 * Cost(Estimator.Guaranteed.Estimate(uniform)));
    }

    /// <summary>
    /// By parts, the squared error is ∫ K∇u·∇u + 2 ∫ g σ_h·n + ‖σ_h‖², which needs no quadrature
    /// near the singularity.
    /// </summary>
    [Fact]
    public void Errors_are_accurate_at_Kelloggs_singularity()
    {
        var solution = Examples.Kellogg.Problem.Solve(
            Examples.Kellogg.Mesh.RefineUniformly(),
            Element.RaviartThomas(1)
        );
        double boundary = solution
            .IntegrateOverFacets(e =>
                e.IsDirichlet ? e.Dirichlet * e.Jump(solution.Flux).Dot(e.Normal) : 0
            )
            .Sum();

        Close(
            Math.Sqrt(0.319238044578542 + 2 * boundary + solution.Energy),
            solution.Errors.FluxEnergy,
            1e-5
        );
    }
}
