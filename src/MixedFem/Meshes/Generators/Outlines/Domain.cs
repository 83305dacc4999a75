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
    private readonly ImmutableList<(string First, string Second)> periods;

    /// <summary>The inside of a closed outline.</summary>
    /// <param name="outline">The outer boundary.</param>
    /// <param name="region">A name for all that no later region covers.</param>
    /// <exception cref="ArgumentException">
    /// The outline is not closed, or a name is empty.
    /// </exception>
    public Domain(Outline outline, string? region = null)
        : this([], [], new(outline, LayerKind.Region, region)) { }

    private Domain(ImmutableList<Layer> layers, ImmutableList<(string, string)> periods)
    {
        this.layers = layers;
        this.periods = periods;
    }

    private Domain(ImmutableList<Layer> below, ImmutableList<(string, string)> periods, Layer layer)
        : this(below.Add(layer), periods)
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
                $"The outline is open: it runs from {outline.Sides[0].Start} to "
                    + $"{outline.Sides[^1].End}. End it with Close()."
            );
        }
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
        return new(layers, periods, new Layer(outline, LayerKind.Region, name));
    }

    /// <summary>
    /// Takes the inside of a closed outline away. Across the boundary it cuts a notch.
    /// </summary>
    /// <exception cref="ArgumentException">The outline is not closed.</exception>
    public Domain WithHole(Outline outline) =>
        new(layers, periods, new Layer(outline, LayerKind.Hole));

    /// <summary>
    /// Makes the mesh follow a path, open or closed. Its named sides become interfaces, or name the
    /// boundary.
    /// </summary>
    /// <exception cref="ArgumentException">The line has no sides.</exception>
    public Domain WithLine(Outline path) => new(layers, periods, new Layer(path, LayerKind.Line));

    /// <summary>
    /// Meshes two sides alike and glues them, as <see cref="Mesh.WithPeriodicity"/> does. The
    /// second must be a shifted copy of the first. Regions and lines may end on either, and a hole
    /// that cuts one must cut the other in the same place.
    /// </summary>
    /// <param name="first">The name of a side, such as "left".</param>
    /// <param name="second">That of the side opposite it, such as "right".</param>
    /// <exception cref="ArgumentException">A name is empty, or is periodic already.</exception>
    public Domain WithPeriodicity(string first, string second)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(first);
        ArgumentException.ThrowIfNullOrWhiteSpace(second);
        string[] names =
        [
            first,
            second,
            .. periods.SelectMany(pair => new[] { pair.First, pair.Second }),
        ];
        return names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new ArgumentException(
                $"\"{twice}\" would be glued twice. Name two opposite sides, each once."
            )
            : new(layers, periods.Add((first, second)));
    }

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
    /// An outline crosses itself, nothing is left of a named part, or periodic sides differ.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh Triangulate(double size)
    {
        Arguments.RequirePositive(size);
        var mesh = new DomainMesher([.. layers], [.. periods]).Triangulate(size);
        return periods.Aggregate(mesh, (glued, pair) =>
            glued.WithPeriodicity(pair.First, pair.Second)
        );
    }

    /// <summary>The number of outlines and of their sides.</summary>
    public override string ToString() =>
        Invariant(
            $"Domain of {layers.Count} outlines with {layers.Sum(layer => layer.Outline.Sides.Count)} sides"
        );
}
