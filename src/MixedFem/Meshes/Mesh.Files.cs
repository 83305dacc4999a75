using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Reads a mesh with its named and numbered groups. The format is recognised by content: Gmsh
    /// 2.2 and 4.1, VTK, VTU, VTP, Abaqus, Medit, OFF, FreeFEM, FVCA, or the .node and .ele files
    /// of Triangle and TetGen. Hexahedra, prisms and pyramids are cut into tetrahedra, and arrays
    /// on the cells become <see cref="CellData"/>. <see cref="Notes"/> says what was changed.
    /// </summary>
    /// <exception cref="MeshException">
    /// The file is damaged or of an unknown format, or its cells do not form a mesh.
    /// </exception>
    /// <exception cref="IOException">The file is missing, or cannot be read.</exception>
    public static Mesh Read(string path) => MeshFormats.Read(path);

    /// <summary>
    /// Saves the mesh with its names and cell data, for Gmsh if the path ends in .msh and for
    /// ParaView if it ends in .vtu. Cells and vertices keep their order. Attached circles, spheres
    /// and projections are not saved, and periodic sides are saved as boundary.
    /// A failed write keeps the old file.
    /// </summary>
    /// <exception cref="MeshException">
    /// The format cannot hold one of the cells or names.
    /// </exception>
    /// <exception cref="ArgumentException">The name does not end in .msh or .vtu.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Write(string path) => MeshFormats.Write(path, Unglued);
}
