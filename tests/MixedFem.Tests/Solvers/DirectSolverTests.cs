using CsCheck;

namespace MixedFem.Tests.Solvers;

public class DirectSolverTests
{
    private static readonly Dictionary<string, TileKernel> Kernels = new()
    {
        ["plain"] = new TileKernel(),
        ["portable"] = new PortableKernel(),
        ["AVX2"] = new Avx2Kernel(),
        ["AVX-512"] = new Avx512Kernel(),
    };

    [Fact]
    public void Random_systems_are_solved_to_rounding() =>
        Gen.Select(Gen.Bool, Gen.Int[1, 9], Gen.Int[1, 7], Gen.Double[-0.5, 1.1], Gen.Int)
            .Sample(
                (solid, n, perFacet, fixedShare, seed) =>
                    AssertSolved(
                        Systems.Random(
                            solid ? Mesh.UnitCube(1 + n / 3) : Mesh.UnitSquare(n),
                            perFacet,
                            fixedShare,
                            seed
                        )
                    ),
                seed: "0000000000001",
                iter: 60,
                threads: 1
            );

    // The runtime emulates the registers that a processor lacks, so every kernel runs everywhere.
    [Theory]
    [InlineData("portable")]
    [InlineData("AVX2")]
    [InlineData("AVX-512")]
    public void Each_kernel_agrees_with_the_plain_one(string kernel)
    {
        var system = Systems.Random(Mesh.UnitCube(3), 11, 0.05, 2);
        double[] plain = new DirectSolver(Kernels["plain"]).Solve(system);
        double[] tuned = new DirectSolver(Kernels[kernel]).Solve(system);

        Assert.InRange(Systems.BackwardError(system, plain), 0, 1e-14);
        Assert.InRange(plain.Zip(tuned, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-14 * plain.Max());
    }

    [Fact]
    public void The_result_is_the_same_to_the_bit_for_any_number_of_threads()
    {
        var system = Systems.Random(Mesh.UnitCube(7), 6, 0.02, 3);
        double[] alone = Systems.WithThreads(1, () => LinearSolver.Direct.Solve(system));

        Assert.InRange(Systems.BackwardError(system, alone), 0, 1e-13);
        Assert.Equal(alone, Systems.WithThreads(5, () => LinearSolver.Direct.Solve(system)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void A_single_cell_and_pieces_and_polygons_that_share_several_facets_are_solved(
        int perFacet
    )
    {
        double[][] vertices =
        [
            [0, 0],
            [2, 0],
            [2, 1],
            [1, 1],
            [1, 2],
            [0, 2],
            [2, 2],
            [5, 0],
            [6, 0],
            [5, 1],
        ];

        AssertSolved(
            Systems.Random(
                Mesh.FromArrays(
                    vertices[7..],
                    [
                        [0, 1, 2],
                    ]
                ),
                perFacet,
                0,
                4
            )
        );
        AssertSolved(
            Systems.Random(
                Mesh.FromArrays(
                    vertices,
                    [
                        [0, 1, 2, 3, 4, 5],
                        [2, 6, 4, 3],
                        [7, 8, 9],
                    ]
                ),
                perFacet,
                0,
                5
            )
        );
    }

    [Fact]
    public void A_mesh_graded_over_thirty_decades_fills_in_no_more_than_a_uniform_one()
    {
        var graded = Systems.CrouzeixRaviart(Systems.GradedDisc(400, 36));
        var uniform = Systems.CrouzeixRaviart(Mesh.UnitSquare(120));

        AssertSolved(graded);
        using Dissection ofGraded = new(graded);
        using Dissection ofUniform = new(uniform);
        Assert.InRange(ofGraded.Root.SubtreeFactorSize, 0, 1.2 * ofUniform.Root.SubtreeFactorSize);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_matrix_that_is_not_definite_is_refused(double conductivity)
    {
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(60), p =>
            p.X < 0.9 ? 1 : conductivity
        );

        Assert.Contains(
            "not positive definite",
            Assert.Throws<SolverException>(() => LinearSolver.Direct.Solve(system)).Message
        );
    }

    [Fact]
    public void Cancellation_and_disposal_and_wrong_vectors_are_noticed()
    {
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(2));
        var prepared = LinearSolver.Direct.Prepare(system, default);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            LinearSolver.Direct.Prepare(system, new CancellationToken(true))
        );
        Assert.Throws<ArgumentException>(() =>
            prepared.Solve(new double[3], new double[system.Size], 0)
        );
        prepared.Dispose();
        Assert.Throws<ObjectDisposedException>(() =>
            prepared.Solve(new double[system.Size], new double[system.Size], 0)
        );
    }

    private static void AssertSolved(HybridSystem system) =>
        Assert.InRange(Systems.BackwardError(system, LinearSolver.Direct.Solve(system)), 0, 1e-13);
}
