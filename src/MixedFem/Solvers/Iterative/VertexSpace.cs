using MixedFem.Integration;
using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// A first coarse level for any degree: functions that are linear on each facet and given
/// at the vertices (Cockburn, Dubois, Gopalakrishnan and Tan, 2014). It is the conforming P1 space,
/// except where <see cref="Nodes"/> splits a vertex.
/// </summary>
internal static class VertexSpace
{
    /// <summary>The matrix that takes the values at the nodes to the multipliers.</summary>
    [MethodImpl(Jit.Hot)]
    public static SparseMatrix Prolongation(FacetSpace fine, Arena arena)
    {
        var topology = fine.System.Mesh.Topology;
        int d = topology.Dimension;
        int perFacet = fine.System.UnknownsPerFacet;
        int count = 0;
        var nodes = new Nodes(fine.System);

        // Nodes are numbered as the facets meet them, which carries the facets' locality down the
        // levels.
        var numbers = new int[nodes.Count];
        numbers.AsSpan().Fill(-1);
        foreach (int facet in fine.Facets)
        {
            for (int corner = d * facet; corner < d * facet + d; corner++)
            {
                if (nodes.OfCorners[corner] is var node and >= 0 && numbers[node] < 0)
                    numbers[node] = count++;
            }
        }

        double[] moments = HatMoments(d);
        return new(arena, fine.Size, count, () => [MethodImpl(Jit.Hot)] (row, builder) =>
            {
                var (number, mode) = Math.DivRem(row, perFacet);
                int facet = fine.Facets[number];
                for (int i = 0; i < d && mode < d; i++)
                {
                    if (nodes.OfCorners[d * facet + i] is var node and >= 0)
                        builder.Add(
                            numbers[node],
                            moments[mode == 0 ? 0 : d * mode + Rank(topology, facet, i)]
                        );
                }
            });
    }

    /// <summary>
    /// Row j holds the coefficient of the j-th facet polynomial in the hat function of each sorted
    /// vertex.
    /// </summary>
    private static double[] HatMoments(int d)
    {
        double[] moments = new double[d * d];
        var atVertex = new Dual[d];
        for (int vertex = 0; vertex < d; vertex++)
        {
            // Over a facet, a hat times a linear ψ of mean zero has the mean ψ(vertex) / (d (d +
            // 1)).
            Polynomials.Evaluate(d - 1, 1, new(vertex == 1 ? 1 : 0, vertex == 2 ? 1 : 0), atVertex);
            for (int j = 0; j < d; j++)
                moments[d * j + vertex] = j == 0 ? 1.0 / d : atVertex[j][0] / (d * (d + 1));
        }

        return moments;
    }

    /// <summary>A facet's polynomials are written on its vertices sorted by position.</summary>
    private static int Rank(Topology topology, int facet, int i)
    {
        var vertices = topology.VerticesOfFacet(facet);
        int rank = 0;
        foreach (int other in vertices)
            rank += topology.Vertex(other).Precedes(topology.Vertex(vertices[i])) ? 1 : 0;
        return rank;
    }
}
