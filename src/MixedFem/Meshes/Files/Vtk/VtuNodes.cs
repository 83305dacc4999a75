namespace MixedFem.Meshes;

/// <summary>
/// The nodes of all cells in VTK's order, and the slot at which each cell starts.
/// </summary>
internal sealed record VtuNodes(Lattice Lattice, int[] Starts, int[] Nodes)
{
    public static VtuNodes Of(Mesh mesh)
    {
        var lattice = Lattice.ForFiles(mesh);
        if (!mesh.HasCurvedCells)
            return new(lattice, mesh.Topology.CellStart, mesh.Topology.CellVertices);
        var starts = new int[mesh.CellCount + 1];
        List<int> nodes = [];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            nodes.AddRange(lattice.OfCell(cell, Numbering.Vtk));
            starts[cell + 1] = nodes.Count;
        }

        return new(lattice, starts, [.. nodes]);
    }
}
