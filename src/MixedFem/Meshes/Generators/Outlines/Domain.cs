using System.Collections.Immutable;
using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// An immutable shape in 2D, with regions, holes and inner lines, to be meshed with
/// <see cref="Triangulate"/>. Each region or hole covers whatever came before it, and anything
/// outside the first outline is cut off. Outlines may cross and touch each other, and share sides.
/// </summary>
public sealed class Domain
{
    private readonly ImmutableList<Layer> layers;

    /// <summary>The inside of a closed outline.</summary>
    /// <param name="outline">The outer boundary.</param>
    /// <param name="region">A name for all that no later region covers.</param>
    /// <exception cref="ArgumentException">
    /// The outline is not closed, or a name is empty.
    /// </exception>
    public Domain(Outline outline, string? region = null)
        : this([], new(outline, LayerKind.Region, region)) { }

    private Domain(ImmutableList<Layer> below, Layer layer)
    {
        var (outline, kind, region) = layer;
        ArgumentNullException.ThrowIfNull(outline);
        if (region is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(region);
        if (outline.Sides.IsEmpty)
            throw new ArgumentException(
                "The outline has no sides. Add them with LineTo, ArcTo or ArcThrough."
            );
        if (kind != LayerKind.Line && !outline.IsClosed)
        {
            throw new ArgumentException(
                $"The outline is open: it runs from {outline.Sides[0].Start} to {outline.Sides[^1].End}. End it with Close()."
            );
        }

        layers = below.Add(layer);
    }

    internal IReadOnlyList<Layer> Layers => layers;

    /// <summary>
    /// Gives the inside of a closed outline to a region. Several outlines may share a name.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The outline is not closed, or a name is empty.
    /// </exception>
    public Domain WithRegion(string name, Outline outline)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(layers, new Layer(outline, LayerKind.Region, name));
    }

    /// <summary>
    /// Takes the inside of a closed outline away. Across the boundary it cuts a notch.
    /// </summary>
    /// <exception cref="ArgumentException">The outline is not closed.</exception>
    public Domain WithHole(Outline outline) => new(layers, new Layer(outline, LayerKind.Hole));

    /// <summary>
    /// Makes the mesh follow a path, open or closed. Its named sides become interfaces, or name the
    /// boundary.
    /// </summary>
    /// <exception cref="ArgumentException">The line has no sides.</exception>
    public Domain WithLine(Outline path) => new(layers, new Layer(path, LayerKind.Line));

    /// <summary>
    /// A mesh of triangles with no angle under 20°, except next to a sharper corner of the
    /// outlines. Refinement keeps new vertices on the arcs. An unnamed straight side along the
    /// bounding box is called left, right, bottom or top.
    /// </summary>
    /// <param name="size">
    /// No edge is longer. Most are three quarters of it, and shorter where the outlines need it.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The size is not positive and finite.
    /// </exception>
    /// <exception cref="MeshException">
    /// An outline crosses itself, or nothing is left of a named part.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh Triangulate(double size)
    {
        Arguments.RequirePositive(size);
        return new DomainMesher([.. layers]).Triangulate(size);
    }

    /// <summary>The number of outlines and of their sides.</summary>
    public override string ToString() =>
        Invariant(
            $"Domain of {layers.Count} outlines with {layers.Sum(layer => layer.Outline.Sides.Count)} sides"
        );
}
