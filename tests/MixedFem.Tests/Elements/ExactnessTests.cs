using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Elements;

public class ExactnessTests
{
    public static TheoryData<int, string> Simplicial =>
        new()
        {
            { 2, "RT0" },
            { 2, "RT1" },
            { 2, "RT2" },
            { 2, "RT3" },
            { 2, "RT6" },
            { 2, "BDM1" },
            { 2, "BDM2" },
            { 2, "BDM6" },
            { 3, "RT0" },
            { 3, "RT1" },
            { 3, "RT3" },
            { 3, "BDM1" },
            { 3, "BDM3" },
        };

    [Theory]
    [MemberData(nameof(Simplicial))]
    [InlineData(2, "RT10")]
    [InlineData(2, "BDM10")]
    public void A_flux_of_degree_k_is_exact(int dimension, string name)
    {
        var element = ElementNamed(name);
        var solution = Polynomial(dimension, element.Degree + 1)
            .WithExactNormalFlux("left")
            .Solve(Shaken(dimension, dimension == 2 ? 3 : 1, 1), element);
        var estimate = Estimator.Guaranteed.Estimate(solution);

        Assert.InRange(solution.Errors.FluxEnergy / Math.Sqrt(solution.Energy), 0, 1e-12);
        Assert.InRange(estimate.Relative, 0, 1e-10);
        Assert.Null(estimate.WhyNotGuaranteed);
    }

    [Theory]
    [MemberData(nameof(Simplicial))]
    [InlineData(2, "VEM2")]
    public void Two_cells_give_one_answer_in_every_order_of_their_vertices(
        int dimension,
        string name
    )
    {
        double[][] vertices =
            dimension == 2
                ?
                [
                    [0, 0],
                    [1, 0.2],
                    [0.1, 1],
                    [1.2, 1.1],
                ]
                :
                [
                    [0, 0, 0],
                    [1, 0.2, 0],
                    [0.1, 1, 0.1],
                    [0, 0.2, 1],
                    [0.9, 1, 0.8],
                ];
        var problem = Anisotropic(dimension)
            .WithQuadrature(Quadrature.OfDegree(4), errors: Quadrature.OfDegree(6));
        int[][] firsts = Orders([.. Enumerable.Range(0, dimension + 1)]);
        int[][] seconds = Orders([.. Enumerable.Range(1, dimension + 1)]);
        var pairs =
            dimension == 2
                ? firsts.SelectMany(a => seconds.Select(b => (a, b)))
                : firsts.Zip(Enumerable.Reverse(seconds));
        var solutions = pairs
            .Select(pair =>
                problem.Solve(
                    Mesh.FromArrays(vertices, [pair.Item1, pair.Item2]),
                    ElementNamed(name)
                )
            )
            .ToArray();

        Assert.All(solutions, solution =>
        {
            // A virtual element's field is a projection, whose normal part may jump.
            if (name[0] != 'V')
                Assert.InRange(NormalJump(solution), 0, 1e-12);
            Close(solutions[0].Errors.Flux, solution.Errors.Flux, 1e-9);
            Close(solutions[0].Errors.Potential, solution.Errors.Potential, 1e-9);
        });
    }

    [Theory]
    [InlineData(2, "RT0")]
    [InlineData(2, "BDM2")]
    [InlineData(3, "RT0")]
    [InlineData(2, "VEM1")]
    public void An_adaptive_run_does_not_depend_on_the_numbering_or_on_the_threads(
        int dimension,
        string name
    )
    {
        Run Adapt(Mesh start, int threads)
        {
            Loops.Threads = threads;
            return new Problem()
                .WithSource(1)
                .SolveAdaptively(start, ElementNamed(name), maxSteps: 4);
        }

        var mesh =
            name[0] == 'V' ? Mesh.Hexagons(4)
            : dimension == 2 ? Examples.LShape.Mesh.RefineUniformly()
            : Examples.Fichera.Mesh;
        Run plain = Adapt(mesh, 1);
        Run threaded = Adapt(mesh, 3);
        Run shuffled = Adapt(Shuffled(mesh, 7), 2);

        Assert.Equal(plain.Estimate.Indicators, threaded.Estimate.Indicators);
        Assert.Equal(
            plain.Steps.Select(step => step.Unknowns),
            shuffled.Steps.Select(step => step.Unknowns)
        );
        Close(plain.Estimate.Total, shuffled.Estimate.Total, 1e-9);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 1)]
    [InlineData(1, 1e-3)]
    [InlineData(2, 1e-3)]
    public void A_virtual_flux_of_degree_k_is_exact_on_awkward_polygons(int k, double height)
    {
        // A U whose centroid lies outside it, the square in its gap, and two cells that hang on
        // their top sides. All turned.
        double[][] vertices =
        [
            [0, 0],
            [3, 0],
            [3, 3],
            [2.5, 3],
            [2.5, 0.5],
            [0.5, 0.5],
            [0.5, 3],
            [0, 3],
            [1.5, 3],
            [0, 4],
            [3, 4],
        ];
        var mesh = Mesh.FromArrays(
                vertices,
                [
                    [0, 1, 2, 3, 4, 5, 6, 7],
                    [5, 4, 3, 8, 6],
                    [7, 6, 8, 9],
                    [8, 3, 2, 10, 9],
                ]
            )
            .Transform(p => new(0.2 * p.X - 0.15 * height * p.Y, 0.15 * p.X + 0.2 * height * p.Y));

        var solution = Polynomial(2, k + 1).Solve(mesh, Element.Virtual(k));

        double size = Math.Sqrt(solution.Energy);
        Assert.InRange(solution.Errors.Flux / size, 0, height < 1 ? 1e-7 : 1e-10);
        Assert.InRange(solution.Errors.PostprocessedFlux / size, 0, height < 1 ? 1e-7 : 1e-10);
    }

    [Theory]
    [InlineData(0, 1e-9)]
    [InlineData(2, 1e-8)]
    [InlineData(4, 1e-6)]
    public void Virtual_elements_keep_their_digits_on_cells_a_thousand_times_longer_than_wide(
        int k,
        double tolerance
    )
    {
        var solution = Polynomial(2, k + 1)
            .Solve(
                Mesh.Hexagons(3)
                    .Transform(p => new(0.6 * p.X - 4.5e-4 * p.Y, 0.45 * p.X + 6e-4 * p.Y)),
                Element.Virtual(k)
            );

        Assert.InRange(solution.Errors.Flux / Math.Sqrt(solution.Energy), 0, tolerance);
    }

    [Fact]
    public void The_default_stabilisation_scales_with_the_conductivity()
    {
        Solution Solve(double k, double? stabilisation) =>
            new Problem()
                .WithConductivity(k)
                .WithSource(k)
                .Solve(Mesh.Hexagons(4), Element.Virtual(1, stabilisation));

        Assert.Equal(Solve(1, 1).Potential.At(0.3, 0.4), Solve(1, null).Potential.At(0.3, 0.4));
        Close(
            Solve(1, null).Potential.At(0.3, 0.4),
            Solve(1e-12, null).Potential.At(0.3, 0.4),
            1e-12
        );
        Close(
            1e-12 * Solve(1, null).Flux.At(0.3, 0.4).X,
            Solve(1e-12, null).Flux.At(0.3, 0.4).X,
            1e-11
        );
    }

    [Fact]
    public void Elements_refuse_what_does_not_fit_them()
    {
        var problem = new Problem();

        Assert.Contains(
            "0 to 10",
            Assert.Throws<ArgumentOutOfRangeException>(() => Element.RaviartThomas(11)).Message
        );
        Assert.Contains(
            "1 to 10",
            Assert.Throws<ArgumentOutOfRangeException>(() => Element.BrezziDouglasMarini(0)).Message
        );
        Assert.Contains(
            "5 at most",
            Assert
                .Throws<ArgumentException>(() =>
                    problem.Solve(Mesh.UnitCube(1), Element.RaviartThomas(6))
                )
                .Message
        );
        Assert.Contains(
            "Element.Virtual",
            Assert
                .Throws<ArgumentException>(() =>
                    problem.Solve(Mesh.Squares(2), Element.RaviartThomas(0))
                )
                .Message
        );
        Assert.Contains(
            "RaviartThomas",
            Assert
                .Throws<ArgumentException>(() =>
                    problem.Solve(Mesh.UnitCube(1), Element.Virtual(0))
                )
                .Message
        );
        Assert.Contains(
            "GB",
            Assert
                .Throws<InsufficientMemoryException>(() =>
                    problem.Solve(Mesh.UnitCube(30), Element.RaviartThomas(5))
                )
                .Message
        );
    }

    private static int[][] Orders(int[] items) =>
        items.Length == 1
            ? [items]
            :
            [
                .. items.SelectMany(first =>
                    Orders([.. items.Except([first])]).Select(rest => (int[])[first, .. rest])
                ),
            ];
}
