using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// Dirichlet data such as r^(1/2) are too rough for an extension from edges, yet a manufactured u
/// extends them itself. With the sum χ of the hat functions of the Dirichlet vertices, χ (u − s)
/// has the boundary values g − s.
/// </summary>
internal sealed class ExactLifting : Lifting
{
    private readonly Solution solution;
    private readonly ScalarField potential;
    private readonly bool[] isHeld;

    public ExactLifting(Solution solution, ScalarField potential, RayLifting failed)
        : base(solution.Mesh.CellCount)
    {
        this.solution = solution;
        this.potential = potential;
        Obstacle = failed.ObstacleInData;
        isHeld = new bool[solution.Mesh.VertexCount];
        foreach (
            int vertex in solution.Data.DirichletFacets.SelectMany(solution.Mesh.VerticesOfFacet)
        )
            isHeld[vertex] = true;

        double[] squares = ErrorIntegrals.OverCells(solution, 1, Energies)[0];
        for (int cell = 0; cell < squares.Length; cell++)
            Norms[cell] = Math.Sqrt(squares[cell]);
    }

    public override double Trace(FacetPoint e) =>
        CutOff(e.Inside).Value
        * (solution.Problem.ExactPotential(e.Position) - e.Inside.Value(potential));

    private void Energies(CellPoint x, in ExactValues exact, Span<double> values)
    {
        var (cutOff, slope) = CutOff(x);
        var gradient = Residuals.ImpliedGradient(x.Resistivity, exact.Flux) - x.Gradient(potential);
        values[0] = x.Conductivity.Quadratic(
            cutOff * gradient + (exact.Potential - x.Value(potential)) * slope
        );
        values[1] = x.Resistivity.Quadratic(exact.Flux);
    }

    private (double Value, Vector Gradient) CutOff(CellPoint x)
    {
        ref var frame = ref x.Frame;
        var vertices = solution.Mesh.Topology.VerticesOf(x.Cell);
        Vector slope = default;
        for (int i = 0; i < vertices.Length; i++)
            slope += isHeld[vertices[frame.Order[i]]] ? frame.BarycentricGradient(i) : default;
        return (
            (isHeld[vertices[frame.Order[0]]] ? 1 : 0) + slope.Dot(x.Position - frame.Origin),
            slope
        );
    }
}
