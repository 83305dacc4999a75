using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// Dirichlet data such as r^(1/2) are too rough for an extension from edges, yet a manufactured u
/// extends them itself. With the sum χ of the hat functions of the Dirichlet vertices, χ (u − s)
/// has the boundary values g − s.
/// </summary>
internal static class ExactLifting
{
    /// <summary>The energy norm of χ (u − s) on each cell.</summary>
    public static double[] Norms(Solution solution, ScalarField potential)
    {
        var data = solution.Data;
        var mesh = solution.Mesh;
        var isHeld = new bool[mesh.VertexCount];
        foreach (
            int vertex in data
                .BoundaryFacets.Where(data.IsDirichlet)
                .SelectMany(mesh.VerticesOfFacet)
        )
            isHeld[vertex] = true;

        double[] squares = ErrorIntegrals.OverCells(solution, 1, (x, in exact, values) =>
        {
            ref var frame = ref x.Frame;
            var vertices = mesh.Topology.VerticesOf(x.Cell);
            Vector slope = default;
            for (int i = 0; i < vertices.Length; i++)
                slope += isHeld[vertices[frame.Order[i]]] ? frame.BarycentricGradient(i) : default;
            double cutOff =
                (isHeld[vertices[frame.Order[0]]] ? 1 : 0) + slope.Dot(x.Position - frame.Origin);
            var gradient = -(x.Resistivity * exact.Flux) - x.Gradient(potential);
            values[0] = x.Conductivity.Quadratic(
                cutOff * gradient + (exact.Potential - x.Value(potential)) * slope
            );
            values[1] = x.Resistivity.Quadratic(exact.Flux);
        })[0];
        return Array.ConvertAll(squares, Math.Sqrt);
    }
}
