using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    private Curves? curves;

    /// <summary>
    /// Whether refinement moves new vertices onto a curve or a surface.
    /// </summary>
    internal bool HasCurvedParts => curves is not null;

    internal Curves? Curves
    {
        get => curves;
        init => curves = value;
    }

    /// <summary>
    /// Says that a boundary part or an interface is a circle, so that cells and refinement follow
    /// it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The part is unknown, or does not lie on the circle.
    /// </exception>
    /// <exception cref="InvalidOperationException">The mesh is not 2D.</exception>
    public Mesh WithCircle(PartName part, Point centre, double radius) =>
        Dimension == 2
            ? WithRound(part, centre, radius, "circle")
            : throw new InvalidOperationException(
                "A circle needs a 2D mesh. In 3D use WithSphere, WithCylinder or WithProjection."
            );

    /// <summary>
    /// Says that a boundary part or an interface is a sphere, so that cells and refinement follow
    /// it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The part is unknown, or does not lie on the sphere.
    /// </exception>
    /// <exception cref="InvalidOperationException">The mesh is not 3D.</exception>
    public Mesh WithSphere(PartName part, Point centre, double radius) =>
        Dimension == 3
            ? WithRound(part, centre, radius, "sphere")
            : throw new InvalidOperationException(
                "A sphere needs a 3D mesh. In 2D use WithCircle."
            );

    /// <summary>
    /// Says that a boundary part or an interface is a circular cylinder, so that cells and
    /// refinement follow it.
    /// </summary>
    /// <param name="part">The part, whose vertices must lie on the cylinder already.</param>
    /// <param name="pointOnAxis">Any point of the axis.</param>
    /// <param name="direction">That of the axis, of any length.</param>
    /// <param name="radius">The distance from the axis.</param>
    /// <exception cref="ArgumentException">
    /// The part is unknown or does not lie on the cylinder, or the axis has no direction.
    /// </exception>
    /// <exception cref="InvalidOperationException">The mesh is not 3D.</exception>
    public Mesh WithCylinder(PartName part, Point pointOnAxis, Vector direction, double radius)
    {
        if (Dimension != 3)
            throw new InvalidOperationException(
                "A cylinder needs a 3D mesh. In 2D use WithCircle."
            );
        Arguments.RequirePositive(radius);
        Arguments.RequireFinite(pointOnAxis, 3);
        if (!double.IsNormal(direction.Length))
            throw new ArgumentException(
                $"{direction} is no direction. Give a finite vector along the axis.",
                nameof(direction)
            );
        return WithShape(
            part,
            Curves.Cylinder(pointOnAxis, direction / direction.Length, radius),
            Invariant($"cylinder of radius {radius:G10} through {pointOnAxis} along {direction}")
        );
    }

    /// <summary>
    /// Gives a boundary part or an interface any curved shape, so that cells and refinement follow
    /// it.
    /// </summary>
    /// <param name="part">The part, whose vertices must lie on the shape already.</param>
    /// <param name="projection">
    /// Takes a point near the shape to a point on it, and leaves a point on it where it is.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The part is unknown, or does not lie on the shape.
    /// </exception>
    public Mesh WithProjection(PartName part, Func<Point, Point> projection)
    {
        ArgumentNullException.ThrowIfNull(projection);
        return WithShape(part, projection, "shape of the projection", isPlainCode: true);
    }

    private Mesh WithRound(PartName part, Point centre, double radius, string kind)
    {
        Arguments.RequirePositive(radius);
        Arguments.RequireFinite(centre, Dimension);
        return WithShape(
            part,
            Curves.Round(centre, radius),
            Invariant($"{kind} of radius {radius:G10} about {centre}")
        );
    }

    private Mesh WithShape(
        PartName part,
        Func<Point, Point> projection,
        string shape,
        bool isPlainCode = false
    )
    {
        if (IsPeriodic)
            return Unglued
                .WithShape(part, projection, shape, isPlainCode)
                .Glued()
                .WithMatchingShapes();

        var facets = FacetsIn(part);

        // Files often keep only six digits, so a vertex may miss by that much of the part's size.
        var anchor = Straight.FacetCentroid(facets[0]);
        double tolerance =
            1e-4
            * facets.Max(facet =>
                (Straight.FacetCentroid(facet) - anchor).Length + FacetDiameter(facet)
            );
        foreach (var p in facets.SelectMany(VerticesOfFacet).Distinct().Select(Vertex))
        {
            double distance = (projection(p) - p).Length;
            if (!(distance <= tolerance))
            {
                throw new ArgumentException(
                    Invariant(
                        $"The vertex {p} of \"{part}\" does not lie on the {shape}: it would move by {distance:G3}. "
                    )
                        + "Check the shape, or give the facets that do lie on it a name of "
                        + "their own with WithBoundary."
                );
            }
        }

        var shapes = (curves ?? Curves.None(FacetCount)).With([(facets, projection)]);
        return Copy(mesh => mesh.curves = isPlainCode ? shapes.WithPlainCode() : shapes);
    }
}
