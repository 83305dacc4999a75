using MixedFem.Fields;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>A function that is linear on one simplex.</summary>
internal readonly record struct Linear(Point Origin, double Value, Vector Gradient)
{
    public static Linear On(Mesh mesh, int cell, Func<int, double> atVertex)
    {
        var frame = new CellFrame(mesh, cell);
        var vertices = mesh.Topology.VerticesOf(cell);
        double first = atVertex(vertices[frame.Order[0]]);
        Vector gradient = default;
        for (int i = 1; i < vertices.Length; i++)
            gradient += (atVertex(vertices[frame.Order[i]]) - first) * frame.BarycentricGradient(i);
        return new(frame.Origin, first, gradient);
    }

    public double At(Point p) => Value + Gradient.Dot(p - Origin);

    /// <summary>
    /// Its trace, which is an exact constant where the values at the facet's vertices are equal.
    /// </summary>
    public ScalarData OnFacet(Mesh mesh, int facet, Func<int, double> atVertex)
    {
        var self = this;
        return mesh.VerticesOfFacet(facet).Select(atVertex).Distinct().ToArray() is [var value]
            ? ScalarData.Of(value)
            : ScalarData.Of(p => (self.At(p), self.Gradient));
    }
}
