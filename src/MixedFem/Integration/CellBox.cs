using System.Runtime.Intrinsics;
using MixedFem.Meshes;

namespace MixedFem.Integration;

/// <summary>The box around some simplices.</summary>
/// <param name="Lower">Its lowest corner.</param>
/// <param name="Upper">Its highest corner.</param>
/// <param name="Extent">
/// How far a vertex is from its cell's centroid at most, along each axis.
/// </param>
internal readonly record struct CellBox(
    Vector256<double> Lower,
    Vector256<double> Upper,
    Vector256<double> Extent
)
{
    public static CellBox Empty =>
        new(
            Vector256.Create(double.PositiveInfinity),
            Vector256.Create(double.NegativeInfinity),
            default
        );

    [MethodImpl(Jit.HotInline)]
    public CellBox With(Topology topology, int cell)
    {
        var vertices = topology.VerticesOf(cell);
        var lower = Vector256.Create(double.PositiveInfinity);
        var upper = -lower;
        var sum = Vector256<double>.Zero;
        foreach (int vertex in vertices)
        {
            var p = topology.Vertex(vertex);
            var corner = Vector256.Create(p.X, p.Y, p.Z, 0);
            lower = Vector256.MinNative(lower, corner);
            upper = Vector256.MaxNative(upper, corner);
            sum += corner;
        }

        var centroid = sum / vertices.Length;
        var extent = Vector256.MaxNative(upper - centroid, centroid - lower);
        return new(
            Vector256.MinNative(Lower, lower),
            Vector256.MaxNative(Upper, upper),
            Vector256.MaxNative(Extent, extent)
        );
    }
}
