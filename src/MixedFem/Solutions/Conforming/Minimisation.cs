using System.Runtime.Intrinsics;
using MixedFem.Fields;
using MixedFem.Problems;
using MixedFem.Solvers;

namespace MixedFem.Solutions;

/// <summary>
/// Conjugate gradients on the distance in energy between the continuous potential s and each cell's
/// best one, with the diagonal as preconditioner and the Dirichlet nodes held. With the
/// <see cref="Penalty"/> terms, that distance is the part of the bound which s can change.
/// </summary>
internal sealed class Minimisation
{
    /// <summary>
    /// It stops when two steps together take less than this share off the squared distance.
    /// </summary>
    private const double WorthwhileGain = 3e-3;

    /// <summary>Only a strong anisotropy needs more than a few dozen.</summary>
    private const int MostSteps = 3000;

    private readonly LagrangeSpace space;
    private readonly RoughCells rough;
    private readonly Penalty[] penalties;
    private readonly SymmetricTensor[] metrics;
    private readonly double[] byCell;
    private readonly double[] inverseDiagonal;

    [MethodImpl(Jit.Hot)]
    public Minimisation(
        ProblemData data,
        LagrangeSpace space,
        RoughCells rough,
        Penalty[] penalties,
        IEnumerable<int> heldNodes
    )
    {
        this.space = space;
        this.rough = rough;
        this.penalties = penalties;
        int n = space.Element.Count;
        metrics = HugePages.Uninitialised<SymmetricTensor>(data.Mesh.CellCount);
        byCell = HugePages.Uninitialised<double>(space.NodesByCell.Length);
        Loops.For(
            metrics.Length,
            () => new double[n * n],
            Diagonals,
            data.IsThreadSafe || !data.HasVaryingConductivity
        );

        var diagonal = HugePages.Zeros<double>(space.NodeCount);
        space.Gather(byCell, diagonal);
        foreach (var penalty in penalties)
            penalty.AddDiagonal(diagonal);
        inverseDiagonal = diagonal;
        for (int node = 0; node < diagonal.Length; node++)
            inverseDiagonal[node] = 1 / diagonal[node];
        foreach (int node in heldNodes)
            inverseDiagonal[node] = 0;

        [MethodImpl(Jit.Hot)]
        void Diagonals(double[] matrix, int start, int end)
        {
            for (int cell = start; cell < end; cell++)
            {
                var frame = new CellFrame(data.Mesh, cell);
                metrics[cell] = frame.GradientMetric(data.TypicalConductivity(cell));
                space.Element.Stiffness.Assemble(metrics[cell], matrix);
                for (int i = 0; i < n; i++)
                    byCell[cell * n + i] = (rough.MatrixOf(cell) ?? matrix)[i * (n + 1)];
            }
        }
    }

    /// <summary>
    /// Changes the nodal values, and returns by how much that lowers the squared distance on each
    /// cell.
    /// </summary>
    /// <param name="values">s at the nodes.</param>
    /// <param name="broken">Each cell's best potential at its nodes.</param>
    public double[] Improve(double[] values, double[] broken)
    {
        var gradient = HugePages.Zeros<double>(values.Length);
        var gains = new double[metrics.Length];
        var remains = new double[metrics.Length];
        double distance = Apply(values, broken, gradient, gains);
        Descend(values, gradient, distance);
        ApplyInCells(values, broken, remains);
        Dense.AddScaled(gains, -1, remains);
        return gains;
    }

    [MethodImpl(Jit.Hot)]
    private void Descend(double[] values, double[] gradient, double distance)
    {
        var direction = HugePages.Zeros<double>(values.Length);
        var image = HugePages.Zeros<double>(values.Length);
        double lastGain = double.PositiveInfinity;
        double lastSlope = double.PositiveInfinity;
        double memory = 0;
        bool isLarge = values.Length > 100_000;

        [MethodImpl(Jit.Hot)]
        double Slope(int start, int end)
        {
            double sum = 0;
            for (int node = start; node < end; node++)
                sum += inverseDiagonal[node] * gradient[node] * gradient[node];
            return sum;
        }

        [MethodImpl(Jit.Hot)]
        void Turn(int _, int start, int end)
        {
            for (int node = start; node < end; node++)
                direction[node] = memory * direction[node] - inverseDiagonal[node] * gradient[node];
        }

        for (int step = 0; step < MostSteps; step++)
        {
            double slope = Loops.ByChunk(values.Length, Slope, isLarge).Sum();
            memory = slope / lastSlope;
            Loops.For(values.Length, () => 0, Turn, isLarge);

            double length = slope / Apply(direction, null, image);
            double gain = length * slope;
            if (!(gain > 0 && double.IsFinite(gain)))
                return;
            Vectors.Combine(values, 1, length, direction);
            distance -= gain;
            if (gain + lastGain < WorthwhileGain * distance || distance <= 0)
                return;
            Vectors.Combine(gradient, 1, length, image);
            lastGain = gain;
            lastSlope = slope;
        }
    }

    /// <summary>
    /// Applies the matrix to a continuous function, or to its difference from the best ones, and
    /// returns the energy.
    /// </summary>
    private double Apply(
        double[] values,
        double[]? broken,
        double[] image,
        double[]? energies = null
    )
    {
        double energy = ApplyInCells(values, broken, energies);
        space.Gather(byCell, image);
        return energy
            + penalties.Sum(penalty =>
                penalty.Apply(values, lessTarget: broken is not null, image)
            );
    }

    private static double ApplyFull(
        double[] matrix,
        ReadOnlySpan<double> local,
        Span<double> product
    )
    {
        product.Clear();
        Dense.AddProduct(product, 1, matrix, local);
        return Dense.Dot(local, product);
    }

    private double ApplyInCells(double[] values, double[]? broken, double[]? energies)
    {
        int n = space.Element.Count;
        return Loops
            .ByChunk(metrics.Length, Chunk, parallel: (long)byCell.Length * n > 300_000)
            .Sum();

        [MethodImpl(Jit.Hot)]
        double Chunk(int start, int end)
        {
            var stiffness = space.Element.Stiffness;
            var workspace = new Vector256<double>[stiffness.WorkspaceLength];
            Span<double> local = new double[n];
            double sum = 0;
            for (int cell = start; cell < end; cell++)
            {
                var nodes = space.NodesOf(cell);
                for (int i = 0; i < n; i++)
                    local[i] = values[nodes[i]] - (broken?[cell * n + i] ?? 0);
                var product = byCell.AsSpan(cell * n, n);
                double energy;
                if (rough.MatrixOf(cell) is { } matrix)
                    energy = ApplyFull(matrix, local, product);
                else
                    stiffness
                        .Apply(metrics[cell], local, workspace, out energy)[..n]
                        .CopyTo(product);

                sum += energy;
                energies?[cell] = energy;
            }

            return sum;
        }
    }
}
