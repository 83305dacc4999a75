using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Cuts each polygon into triangles, without new vertices. Names, curved parts and cell data
    /// are kept, and a hanging node becomes an ordinary vertex. A mesh of triangles or tetrahedra
    /// is returned as it is.
    /// </summary>
    /// <exception cref="MeshException">A polygon is too thin for double precision.</exception>
    public Mesh Triangulated()
    {
        if (IsSimplicial)
            return this;
        var triangles = PolygonCutting.Triangulate(this);
        if (HangingNode is null)
            return triangles;
        var seams = new Seams(triangles.Unglued);
        return triangles.Copy(mesh =>
        {
            mesh.HangingNode = seams.HangingNode;
            mesh.Remarks = seams.Replacing(Remarks);
        });
    }

    /// <summary>
    /// Joins doubled vertices, so that parts which only touch become one and slits close. Cells
    /// keep their numbers, and a name on a facet that closes becomes an interface. In 2D, sides
    /// that do not match get hanging nodes, which <see cref="Triangulated"/> removes.
    /// </summary>
    /// <exception cref="MeshException">The joined cells do not form a mesh.</exception>
    public Mesh Merged() =>
        Merging.Merge(Unglued) is var merged && merged == Unglued ? this : merged.Glued();

    /// <summary>
    /// Cuts the mesh along the inner facets of some parts, which become boundary on both sides
    /// and keep their names. A slit that has too few vertices to open is refined first. With
    /// nothing to cut, the mesh is returned as it is.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh has no such part.</exception>
    internal Mesh Slit(IReadOnlyCollection<PartName> parts)
    {
        int[] facets = InnerFacets(parts);
        if (facets is [])
            return this;

        var mesh = Parted([.. facets]);
        while (true)
        {
            var slitting = new Slitting(mesh, mesh.InnerFacets(parts));
            if (slitting.ClosedEdges() is not [_, ..] closed)
                return slitting.ToMesh().Glued();
            mesh = EdgeSplitting.Split(mesh, closed).Unglued;
        }
    }

    /// <summary>The same cells, joined in another way. Each facet takes after an old one.</summary>
    internal Mesh WithSameCells(Topology topology, int[] oldFacet) =>
        Like(
            topology,
            FacetLabels.Through(oldFacet),
            Curves?.Through(oldFacet),
            PeriodicSides?.Through(oldFacet)
        );

    private int[] InnerFacets(IEnumerable<PartName> parts) =>
        [.. parts.SelectMany(FacetsIn).Distinct().Where(facet => !Topology.IsBoundary(facet))];

    /// <summary>
    /// Leaves the periodic facets of some parts unglued, each side with both names.
    /// </summary>
    private Mesh Parted(HashSet<int> facets)
    {
        if (!IsPeriodic)
            return this;
        var open = Unglued;
        bool IsParted(int side) => facets.Contains(Topology.GluedFacetOf(side));
        int[] labels =
        [
            .. open.FacetLabels.LabelOf.Select(
                (label, side) =>
                    IsParted(side) ? FacetLabels.LabelOf[Topology.GluedFacetOf(side)] : label
            ),
        ];
        return Like(
            open.Topology,
            FacetLabels.On(labels),
            open.Curves,
            open.PeriodicSides!.Without(IsParted)
        );
    }
}
