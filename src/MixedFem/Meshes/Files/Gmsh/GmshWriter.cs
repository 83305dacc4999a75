using System.Text;

namespace MixedFem.Meshes;

/// <summary>
/// Writes Gmsh's format 4.1 as text. Each label is an entity, which lets an element be in several
/// groups. Curved cells and facets are elements of higher order.
/// </summary>
internal sealed class GmshWriter(Mesh mesh, Lattice lattice, TextWriter writer)
{
    /// <summary>
    /// The group of the cells that have no other. Without it, Gmsh would drop them when it saves
    /// the mesh again.
    /// </summary>
    public const string NoRegion = "(no region)";

    /// <summary>Gmsh cuts longer names.</summary>
    private const int LongestName = 127;

    private readonly Layer[] layers =
    [
        new(mesh.Dimension - 1, mesh.FacetLabels, facet => lattice.OfFacet(facet, Numbering.Gmsh)),
        new(mesh.Dimension, WithEveryCell(mesh.CellLabels), cell =>
            lattice.OfCell(cell, Numbering.Gmsh)
        ),
    ];

    public static void Write(string path, Mesh mesh)
    {
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (mesh.Topology.VerticesOf(cell).Length is > 4 and var corners)
                throw new MeshException(
                    $"Cell {cell} has {corners} vertices, and Gmsh allows four. Write a .vtu file instead."
                );
        }

        var parts = mesh.CellLabels.Parts.Concat(mesh.FacetLabels.Parts);
        foreach (string name in parts.Select(part => part.Name).Concat(mesh.CellData.Keys))
        {
            if (
                name.Any(c => c == '"' || char.IsControl(c))
                || Encoding.UTF8.GetByteCount(name) > LongestName
            )
            {
                throw new MeshException(
                    $"Gmsh cannot read the name \"{name}\": it allows no double quotes or control characters, and "
                        + $"{LongestName} bytes at most. Choose another name, or write a .vtu file."
                );
            }
        }

        // The nodes are written first, so all must have their numbers by then.
        var lattice = Lattice.ForFiles(mesh);
        foreach (int cell in mesh.CurvedCells)
            lattice.OfCell(cell, Numbering.Gmsh);
        SafeFile.WriteText(path, writer => new GmshWriter(mesh, lattice, writer).WriteSections());
    }

    private static Labels WithEveryCell(Labels labels) =>
        labels.LabelOf.Contains(0)
            ? labels.With(
                NoRegion,
                Enumerable.Range(0, labels.LabelOf.Length).Where(cell => labels.LabelOf[cell] == 0)
            )
            : labels;

    /// <summary>The lowest number is that of the complete element.</summary>
    private static int TypeOf(int dimension, int nodes) =>
        Enumerable
            .Range(1, 140)
            .First(number =>
                ElementType.OfGmsh(number) is { } type
                && (type.Dimension, type.Nodes) == (dimension, nodes)
            );

    private void WriteSections()
    {
        Section("MeshFormat", () => Line($"4.1 0 8"));
        Section("PhysicalNames", WriteNames);
        Section("Entities", WriteEntities);
        Section("Nodes", WriteNodes);
        Section("Elements", WriteElements);
        foreach (var array in mesh.CellData.Values)
            Section("ElementData", () => WriteData(array.Values));
    }

    private void Section(string name, Action write)
    {
        Line($"${name}");
        write();
        Line($"$End{name}");
    }

    private void Line(FormattableString text) => writer.WriteLine(Invariant(text));

    private void WriteNames()
    {
        var names = layers
            .SelectMany(layer =>
                layer.Labels.Parts.Zip(layer.Numbers, (part, number) =>
                    (layer.Dimension, number, part.Name)
                )
            )
            .Where(group => group.Name != Invariant($"{group.number}"))
            .ToList();
        Line($"{names.Count}");
        foreach (var (dimension, number, name) in names)
            Line($"{dimension} {number} \"{name}\"");
    }

    private void WriteEntities()
    {
        var (lower, upper) = mesh.Bounds;
        int[][] used =
        [
            .. layers.Select(layer =>
                layer.Runs().Select(run => run.Label).Distinct().Order().ToArray()
            ),
        ];
        if (mesh.Dimension == 2)
            Line($"0 {used[0].Length} {used[1].Length} 0");
        else
            Line($"0 0 {used[0].Length} {used[1].Length}");
        foreach (var (layer, labels) in layers.Zip(used))
        {
            foreach (int label in labels)
            {
                int[] parts = layer.Labels.PartsOfLabel[label];
                string groups = string.Join(
                    ' ',
                    parts.Select(part => layer.Numbers[part]).Prepend(parts.Length)
                );
                Line(
                    $"{label} {lower.X} {lower.Y} {lower.Z} {upper.X} {upper.Y} {upper.Z} {groups} 0"
                );
            }
        }
    }

    private void WriteNodes()
    {
        Line($"1 {lattice.Count} 1 {lattice.Count}");
        Line($"{mesh.Dimension} {layers[1].Labels.LabelOf[0]} 0 {lattice.Count}");
        for (int vertex = 1; vertex <= lattice.Count; vertex++)
            writer.WriteLine(vertex);
        foreach (var p in Enumerable.Range(0, lattice.Count).Select(node => lattice[node]))
            Line($"{p.X} {p.Y} {p.Z}");
    }

    private void WriteElements()
    {
        var runs = layers
            .SelectMany(layer => layer.Runs().Select(run => (Layer: layer, run.Label, run.Items)))
            .ToList();
        int total = runs.Sum(run => run.Items.Count);
        int number = 0;
        Line($"{runs.Count} {total} 1 {total}");
        var line = new StringBuilder();
        foreach (var (layer, label, items) in runs)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            int type = TypeOf(layer.Dimension, layer.NodesOf(items[0]).Length);
            Line($"{layer.Dimension} {label} {type} {items.Count}");
            foreach (int item in items)
            {
                line.Clear().Append(++number);
                foreach (int vertex in layer.NodesOf(item))
                    line.Append(' ').Append(vertex + 1);
                writer.WriteLine(line);
            }
        }
    }

    /// <summary>
    /// meshio needs a row for every element, so a named facet gets its cell's values.
    /// </summary>
    private void WriteData(CellValues array)
    {
        int[] cellOfElement =
        [
            .. layers[0].Runs().SelectMany(run => run.Items).Select(mesh.Topology.FirstCell),
            .. Enumerable.Range(0, mesh.CellCount),
        ];
        Line($"1\n\"{array.Name}\"\n1\n0\n3\n0\n{array.Components}\n{cellOfElement.Length}");
        foreach (
            var (element, tuple) in array
                .Through(cellOfElement)
                .Values.Chunk(array.Components)
                .Index()
        )
            Line($"{element + 1} {string.Join(' ', tuple.Select(value => Invariant($"{value}")))}");
    }

    /// <summary>The facets or the cells. Those in no group are not written.</summary>
    private sealed record Layer(int Dimension, Labels Labels, Func<int, int[]> NodesOf)
    {
        public int[] Numbers { get; } = PartNumbers.Of(Labels);

        /// <summary>
        /// Successive items with one label and one type. A block for each keeps the order of the
        /// cells.
        /// </summary>
        public List<(int Label, List<int> Items)> Runs()
        {
            List<(int Label, List<int> Items)> runs = [];
            foreach (
                int item in Enumerable
                    .Range(0, Labels.LabelOf.Length)
                    .Where(item => Labels.LabelOf[item] != 0)
            )
            {
                int label = Labels.LabelOf[item];
                if (
                    runs.Count == 0
                    || runs[^1].Label != label
                    || NodesOf(runs[^1].Items[0]).Length != NodesOf(item).Length
                )
                    runs.Add((label, []));
                runs[^1].Items.Add(item);
            }

            return runs;
        }
    }
}
