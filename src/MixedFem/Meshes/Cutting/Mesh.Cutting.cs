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
        var seams = new Seams(triangles);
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
    public Mesh Merged() => Merging.Merge(this);

    /// <summary>
    /// Cuts the mesh along the inner facets of some parts, which become boundary on both sides
    /// and keep their names. A slit that has too few vertices to open is refined first. With
    /// nothing to cut, the mesh is returned as it is.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh has no such part.</exception>
    internal Mesh Slit(IReadOnlyCollection<PartName> parts)
    {
        int[] facets =
        [
            .. parts.SelectMany(FacetsIn).Distinct().Where(facet => !Topology.IsBoundary(facet)),
        ];
        if (facets is [])
            return this;

        var slitting = new Slitting(this, facets);
        var closed = slitting.ClosedEdges();
        return closed is [] ? slitting.ToMesh() : EdgeSplitting.Split(this, closed).Slit(parts);
    }

    /// <summary>The same cells, joined in another way. Each facet takes after an old one.</summary>
    internal Mesh WithSameCells(Topology topology, int[] oldFacet) =>
        new(topology, CellLabels, FacetLabels.Through(oldFacet))
        {
            Ancestry = Ancestry,
            Curves = Curves?.Through(oldFacet),
            StartsAtRefinementEdges = StartsAtRefinementEdges,
            FaceMarks = FaceMarks,
            HangingNode = HangingNode,
            HangingNodeSource = HangingNodeSource,
            Remarks = Remarks,
        };
}
