using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;

namespace MixedFem.Meshes;

/// <summary>
/// Values for each cell or for each point of a VTU file, with the components of one cell or point
/// together.
/// </summary>
internal readonly record struct VtuData(string Name, double[] Values, int Components = 1);

/// <summary>
/// Writes an unstructured grid in VTK's XML format, compressed and in base64.
/// <see cref="VtkNames"/> has the names.
/// </summary>
internal sealed class VtuWriter(XmlWriter xml)
{
    private const int BlockSize = 1 << 20;

    /// <summary>
    /// With unshared points each cell has its own copies of its nodes, so that point data can jump
    /// between cells. Point i is then the node in slot i of <see cref="VtuNodes"/>. The mesh's own
    /// cell data are written too.
    /// </summary>
    public static void Write(
        string path,
        Mesh mesh,
        IReadOnlyList<VtuData>? cellData = null,
        IReadOnlyList<VtuData>? pointData = null,
        bool unsharedPoints = false
    )
    {
        mesh = mesh.Unglued;
        int[] Count(int count) => [.. Enumerable.Range(0, count)];
        var (lattice, starts, nodes) = VtuNodes.Of(mesh);
        int[] nodeOfPoint = unsharedPoints ? nodes : Count(lattice.Count);
        var (regionOfCell, names) = VtkNames.Encode(mesh);
        cellData = [.. cellData ?? [], .. DataOf(mesh, cellData ?? [])];
        bool isLoose = nodeOfPoint.Length == nodes.Length;
        if (isLoose || mesh.FacetLabels.Parts.Length > 0)
            pointData = [.. pointData ?? [], VtkVertexNumbers.Encode(nodeOfPoint)];
        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(false),
        };

        SafeFile.Write(path, stream =>
        {
            using var xml = XmlWriter.Create(stream, settings);
            var writer = new VtuWriter(xml);
            writer.Open(
                "VTKFile",
                ("type", "UnstructuredGrid"),
                ("version", "1.0"),
                ("header_type", "UInt64"),
                ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
                ("compressor", "vtkZLibDataCompressor")
            );
            writer.Open("UnstructuredGrid");
            writer.Section("FieldData", () =>
                names.ForEach(name => writer.WriteArray(name.Name, name.Values, name.Components))
            );
            writer.Open(
                "Piece",
                ("NumberOfPoints", nodeOfPoint.Length),
                ("NumberOfCells", mesh.CellCount)
            );
            writer.Section("Points", () =>
                writer.WriteArray("Points", Coordinates(lattice, nodeOfPoint), 3)
            );
            writer.Section("Cells", () =>
            {
                writer.WriteArray(
                    "connectivity",
                    unsharedPoints ? Count(nodeOfPoint.Length) : nodes
                );
                writer.WriteArray("offsets", starts[1..]);
                writer.WriteArray(
                    "types",
                    Array.ConvertAll(Count(mesh.CellCount), cell => TypeOf(mesh, cell))
                );
            });
            writer.Section("PointData", () => writer.WriteData(pointData, nodeOfPoint.Length));
            writer.Section("CellData", () =>
            {
                writer.WriteData(cellData, mesh.CellCount);
                if (mesh.CellLabels.Parts.Length > 0)
                    writer.WriteArray(VtkNames.RegionArray, regionOfCell);
            });
            xml.WriteEndDocument();
        });
    }

    /// <summary>An array gives way to the regions, and to a result of the same name.</summary>
    private static IEnumerable<VtuData> DataOf(Mesh mesh, IReadOnlyList<VtuData> results)
    {
        var taken = results.Select(array => array.Name).Append(VtkNames.RegionArray).ToHashSet();
        foreach (
            var (name, values, components) in mesh.CellData.Values.Select(array => array.Values)
        )
        {
            string free = name;
            while (!taken.Add(free))
                free += " (mesh)";
            yield return new(free, values, components);
        }
    }

    private static double[] Coordinates(Lattice lattice, int[] nodes)
    {
        var coordinates = new double[3 * nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
            (coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]) = lattice[
                nodes[i]
            ];
        return coordinates;
    }

    /// <summary>
    /// A tetrahedron or a triangle, which is Lagrange's if it is curved; a quadrilateral, which VTK
    /// takes to be convex; or a polygon.
    /// </summary>
    private static byte TypeOf(Mesh mesh, int cell)
    {
        var topology = mesh.Topology;
        if (mesh.IsCurved(cell))
            return (byte)(topology.Dimension == 3 ? 71 : 69);
        var vertices = topology.VerticesOf(cell);
        if (vertices.Length == topology.Dimension + 1)
            return (byte)(topology.Dimension == 3 ? 10 : 5);
        bool isConvexQuadrilateral = vertices.Length == 4;
        for (int i = 0; i < 4 && isConvexQuadrilateral; i++)
        {
            Point corner = topology.Vertex(vertices[i]);
            Point next = topology.Vertex(vertices[(i + 1) % 4]);
            isConvexQuadrilateral =
                (next - corner).Cross(topology.Vertex(vertices[(i + 3) % 4]) - corner).Z > 0;
        }

        return (byte)(isConvexQuadrilateral ? 9 : 7);
    }

    private void Open(string element, params (string Name, object Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
            xml.WriteAttributeString(name, Invariant($"{value}"));
    }

    private void Section(string element, Action write)
    {
        Open(element);
        write();
        xml.WriteEndElement();
    }

    private void WriteData(IReadOnlyList<VtuData>? arrays, int tuples)
    {
        foreach (var (name, values, components) in arrays ?? [])
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, tuples * components, name);
            WriteArray(name, values, components);
        }
    }

    private void WriteArray<T>(string name, T[] values, int components = 1)
        where T : struct
    {
        if (name.Any(c => !XmlConvert.IsXmlChar(c) && !char.IsSurrogate(c)))
            throw new MeshException(
                $"The name \"{name}\" has a control character, which XML cannot hold. "
                    + "Choose another name."
            );
        string type =
            typeof(T) == typeof(double) ? "Float64"
            : typeof(T) == typeof(int) ? "Int32"
            : "UInt8";
        Open(
            "DataArray",
            ("type", type),
            ("Name", name),
            ("NumberOfTuples", values.Length / components),
            ("format", "binary")
        );
        if (components > 1)
            xml.WriteAttributeString("NumberOfComponents", Invariant($"{components}"));

        int size = Marshal.SizeOf<T>();
        int perBlock = BlockSize / size;
        var blocks = new byte[(values.Length + perBlock - 1) / perBlock][];
        Loops.For(
            values.Length,
            (start, end) => blocks[start / perBlock] = Compress<T>(values.AsSpan(start..end)),
            perBlock
        );
        int lastSize = size * ((values.Length - 1) % perBlock + 1);
        long[] header =
        [
            blocks.Length,
            BlockSize,
            lastSize,
            .. blocks.Select(block => (long)block.Length),
        ];

        // The header is encoded apart from the blocks.
        xml.WriteString(Convert.ToBase64String(MemoryMarshal.AsBytes(header.AsSpan())));
        foreach (byte[] block in blocks)
            xml.WriteBase64(block, 0, block.Length);
        xml.WriteEndElement();
    }

    private static byte[] Compress<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(MemoryMarshal.AsBytes(values));
        return packed.ToArray();
    }
}
