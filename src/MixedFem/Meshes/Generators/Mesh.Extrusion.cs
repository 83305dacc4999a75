using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>Sweeps a 2D mesh from z = 0 to a height, in equal layers.</summary>
    /// <inheritdoc cref="Extruded(IEnumerable{double})" path="/remarks|/exception"/>
    public Mesh Extruded(double height, int layers = 1)
    {
        Arguments.RequirePositive(height);
        MeshLimits.Require(3.0 * CellCount * Arguments.Count(layers), 4, Extrusion.Cure);
        return Extruded(Enumerable.Range(0, layers + 1).Select(i => (double)i / layers * height));
    }

    /// <summary>Sweeps a 2D mesh along z, with a layer between each level and the next.</summary>
    /// <remarks>
    /// Each triangle gives three tetrahedra in each layer. Regions, boundary parts, interfaces,
    /// curved parts and cell data are swept along. The lowest face is back, and the highest front.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The mesh is not 2D.</exception>
    /// <exception cref="ArgumentException">The layers have no thickness.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh Extruded(IEnumerable<double> levels)
    {
        ArgumentNullException.ThrowIfNull(levels);
        if (Dimension != 2)
            throw new InvalidOperationException("The mesh is 3D already. Extrude a 2D mesh.");
        double[] z = [.. levels];
        bool Rises(double from, double to) =>
            from < to
            && to - from < InputLimits.Coordinate
            && MeshLimits.IsResolved(new(0, 0, from), new(0, 0, to), 3);
        if (z.Length < 2 || z.Zip(z.Skip(1), Rises).Contains(false))
        {
            throw new ArgumentException(
                "The levels do not rise. Give two or more finite values of z, the lowest first.",
                nameof(levels)
            );
        }

        return new Extrusion(Triangulated().Unglued, z).Build().Glued();
    }
}
