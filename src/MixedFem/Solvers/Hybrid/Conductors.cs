using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Solvers;

/// <summary>
/// The linear solver of a system with floating potentials, which is prepared with their facets
/// fixed. Let w be the multipliers that a potential of 1 on one conductor causes. For the jumps r,
/// the conductors rise by C⁻¹ Wᵀr, where C = WᵀS W is the matrix of their capacitances. The first
/// facet of a conductor holds its whole jump.
/// </summary>
internal sealed class Conductors : IPreparedSolver
{
    private readonly IPreparedSolver solver;
    private readonly double[][] responses;
    private readonly Matrix<double> elastances;

    public Conductors(HybridSystem system, int[][] conductors, IPreparedSolver solver)
    {
        this.solver = solver;
        responses = new double[conductors.Length][];
        var capacitances = Matrix<double>.Build.Dense(conductors.Length, conductors.Length);
        double[] one = [1, .. new double[system.UnknownsPerFacet - 1]];
        foreach (var (j, facets) in conductors.Index())
        {
            var jumps = new double[system.Size];
            responses[j] = new double[system.Size];
            foreach (int facet in facets)
                system.SubtractColumns(facet, one, jumps);
            solver.Solve(jumps, responses[j], tolerance: 1e-12);
            foreach (int facet in facets)
                responses[j][facet * system.UnknownsPerFacet] = 1;
            for (int i = 0; i < conductors.Length; i++)
                capacitances[i, j] = conductors[i]
                    .Sum(facet => system.FirstRowTimes(facet, responses[j]));
        }

        elastances = capacitances.Inverse();
    }

    public void Solve(double[] rightHandSide, double[] solution, double tolerance)
    {
        var inflows = Vector<double>.Build.Dense(responses.Length);
        for (int j = 0; j < responses.Length; j++)
            inflows[j] = Dense.Dot(responses[j], rightHandSide);
        solver.Solve(rightHandSide, solution, tolerance);
        foreach (var (j, rise) in (elastances * inflows).Index())
            Dense.AddScaled(solution, rise, responses[j]);
    }

    public void Dispose() => solver.Dispose();
}
