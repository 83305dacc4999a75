using MixedFem.Fields;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// Conjugate gradients on the distance in energy between the continuous potential and each cell's
/// best one, with the diagonal as preconditioner and the Dirichlet nodes held. That distance is the
/// part of ‖σ_h + K∇s‖² which s can change.
/// </summary>
internal sealed class Sharpening
{
    /// <summary>
    /// It stops when two steps together take less than this share off the squared distance.
    /// </summary>
    private const double WorthwhileGain = 3e-3;
    private const int MostSteps = 300;

    private readonly LagrangeSpace space;
    private readonly SymmetricTensor[] metrics;
    private readonly double[] broken;
    private readonly double[] byCell;
    private readonly double[] inverseDiagonal;

    [MethodImpl(Jit.Hot)]
    public Sharpening(
        ProblemData data,
        LagrangeSpace space,
        double[] broken,
        IEnumerable<int> heldNodes
    )
    {
        this.space = space;
        this.broken = broken;
        int n = space.Element.Count;
        metrics = HugePages.Uninitialised<SymmetricTensor>(data.Mesh.CellCount);
        byCell = HugePages.Uninitialised<double>(broken.Length);
        Loops.For(
            metrics.Length,
            () => new double[n * n],
            [MethodImpl(Jit.Hot)]
            (matrix, start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                {
                    metrics[cell] = new CellFrame(data.Mesh, cell).GradientMetric(
                        data.TypicalConductivity(cell)
                    );
                    space.Element.Stiffness.Assemble(metrics[cell], matrix);
                    for (int i = 0; i < n; i++)
                        byCell[cell * n + i] = matrix[i * (n + 1)];
                }
            },
            data.IsThreadSafe || !data.HasVaryingConductivity
        );

        inverseDiagonal = HugePages.Zeros<double>(space.NodeCount);
        space.Gather(byCell, inverseDiagonal);
        for (int node = 0; node < inverseDiagonal.Length; node++)
            inverseDiagonal[node] = 1 / inverseDiagonal[node];
        foreach (int node in heldNodes)
            inverseDiagonal[node] = 0;
    }

    /// <summary>
    /// Changes the nodal values, and returns by how much that lowers the squared distance on each
    /// cell.
    /// </summary>
    public double[] Improve(double[] values)
    {
        double[] gradient = HugePages.Zeros<double>(values.Length);
        double[] before = new double[metrics.Length];
        double[] after = new double[metrics.Length];
        Descend(values, gradient, Apply(values, broken, gradient, before));
        Apply(values, broken, null, after);
        Dense.AddScaled(before, -1, after);
        return before;
    }

    [MethodImpl(Jit.Hot)]
    private void Descend(double[] values, double[] gradient, double distance)
    {
        double[] direction = HugePages.Zeros<double>(values.Length);
        double[] image = HugePages.Zeros<double>(values.Length);
        double lastGain = double.PositiveInfinity;
        double lastSlope = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double slope = 0;
            for (int node = 0; node < values.Length; node++)
                slope += inverseDiagonal[node] * gradient[node] * gradient[node];
            double memory = slope / lastSlope;
            for (int node = 0; node < values.Length; node++)
                direction[node] = memory * direction[node] - inverseDiagonal[node] * gradient[node];

            double length = slope / Apply(direction, null, image);
            double gain = length * slope;
            if (!(gain > 0 && double.IsFinite(gain)))
                return;
            Dense.AddScaled(values, length, direction);
            distance -= gain;
            if (gain + lastGain < WorthwhileGain * distance || distance <= 0)
                return;
            Dense.AddScaled(gradient, length, image);
            lastGain = gain;
            lastSlope = slope;
        }
    }

    /// <summary>
    /// Applies the stiffness to a continuous function less a broken one, and returns the energy of
    /// that difference.
    /// </summary>
    private double Apply(
        double[] values,
        double[]? less,
        double[]? image,
        double[]? energies = null
    )
    {
        int n = space.Element.Count;
        double energy = Loops
            .ByChunk(
                metrics.Length,
                [MethodImpl(Jit.Hot)]
                (start, end) =>
                {
                    Span<double> matrix = new double[n * n];
                    Span<double> local = new double[n];
                    double sum = 0;
                    for (int cell = start; cell < end; cell++)
                    {
                        var nodes = space.NodesOf(cell);
                        for (int i = 0; i < n; i++)
                            local[i] = values[nodes[i]] - (less?[cell * n + i] ?? 0);
                        space.Element.Stiffness.Assemble(metrics[cell], matrix);
                        double own = 0;
                        for (int i = 0; i < n; i++)
                            own +=
                                local[i]
                                * (byCell[cell * n + i] = Dense.Dot(local, matrix[(i * n)..]));
                        sum += own;
                        energies?[cell] = own;
                    }

                    return sum;
                },
                parallel: (long)byCell.Length * n > 300_000
            )
            .Sum();
        if (image is not null)
            space.Gather(byCell, image);
        return energy;
    }
}
