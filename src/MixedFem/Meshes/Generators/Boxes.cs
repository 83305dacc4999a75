using System.Collections.Immutable;
using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// An immutable solid made of boxes along the axes, to be meshed with <see cref="Triangulate"/>.
/// Each region or hole covers whatever came before it.
/// </summary>
public sealed class Boxes
{
    private readonly ImmutableList<Box> boxes = [];

    /// <summary>An empty space, to add regions to.</summary>
    public Boxes() { }

    private Boxes(ImmutableList<Box> boxes) => this.boxes = boxes;

    /// <summary>Fills a box with a region. Several boxes may share a name.</summary>
    /// <exception cref="ArgumentException">The name or the box is empty.</exception>
    public Boxes WithRegion(string name, Point lower, Point upper) =>
        With(new(name, lower, upper, IsHole: false));

    /// <summary>
    /// Empties a box. The faces of the solid that look into it become a boundary part of that name,
    /// whether the hole cuts into the solid or only lies against it.
    /// </summary>
    /// <exception cref="ArgumentException">The name or the box is empty.</exception>
    public Boxes WithHole(string name, Point lower, Point upper) =>
        With(new(name, lower, upper, IsHole: true));

    /// <summary>
    /// A mesh of tetrahedra that follows every face. The planes of the faces cut the solid into
    /// blocks of six cells, so a thin layer is one flat cell thick. A face on the bounding box that
    /// no hole names is left, right, bottom, top, back or front, as in <see cref="Mesh.UnitCube"/>.
    /// </summary>
    /// <param name="size">No block is longer along any axis.</param>
    /// <exception cref="MeshException">Nothing is left of some name.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh Triangulate(double size)
    {
        Arguments.RequirePositive(size);
        if (boxes.TrueForAll(box => box.IsHole))
            throw new MeshException("There is no solid to mesh. Add a box with WithRegion.");
        return new BoxMesher([.. boxes], size).Triangulate();
    }

    /// <summary>The number of boxes and of holes.</summary>
    public override string ToString() =>
        Invariant(
            $"Boxes: {boxes.Count(box => !box.IsHole)} filled and {boxes.Count(box => box.IsHole)} empty"
        );

    private Boxes With(Box box)
    {
        var (name, lower, upper, _) = box;
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Arguments.RequireBox(lower, upper, dimension: 3);
        return new(boxes.Add(box));
    }
}
