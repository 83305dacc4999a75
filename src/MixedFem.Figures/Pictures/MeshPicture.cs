namespace MixedFem;

/// <summary>
/// A mesh with its regions, its boundary parts and interfaces, and its marked cells.
/// </summary>
internal sealed class MeshPicture : Picture
{
    private const int MostNames = 50;

    private readonly bool[]? isMarked;
    private readonly bool showsParts;
    private readonly Swatches regions;
    private readonly Swatches parts;

    public MeshPicture(Framing framing, IEnumerable<int>? marked = null, bool showsParts = true)
        : base(framing)
    {
        this.showsParts = showsParts;
        regions = new(Mesh.CellLabels);
        parts = new(Mesh.FacetLabels);
        isMarked = marked is null ? null : new bool[Mesh.CellCount];
        foreach (int cell in marked ?? [])
            isMarked![Mesh.Checked(cell, Mesh.CellCount)] = true;
    }

    private protected override string Subject =>
        Mesh
        + Listed("regions", Mesh.Regions)
        + Listed("boundary parts", Mesh.Boundaries)
        + Listed("interfaces", Mesh.Interfaces)
        + (isMarked is null ? "" : $"; {Marks}");

    private string Marks => Numbers.Count(isMarked!.Count(mark => mark), "marked cell");

    private protected override Key Paint(Canvas canvas)
    {
        var surface = canvas.Surface;
        int RegionOf(int face) => regions.IndexOf(surface.CellOf(face));
        int PartOf(int face) =>
            showsParts && surface.FacetOf(face) is >= 0 and var facet ? parts.IndexOf(facet) : -1;
        Colour[] fills =
        [
            Palette.Unnamed,
            .. Enumerable
                .Range(0, regions.Count + parts.Count)
                .Select(index =>
                    Palette.Region(index).Towards(Colour.White, isMarked is null ? 0 : 0.55)
                ),
        ];
        int small = canvas.PaintFaces(
            face =>
                isMarked?[surface.CellOf(face)] == true
                    ? Palette.Marked
                    : fills[
                        1
                            + (
                                PartOf(face) is >= 0 and var part
                                    ? regions.Count + part
                                    : RegionOf(face)
                            )
                    ],
            face => isMarked?[face] == true ? 0 : -regions.SizeOf(face), // The smaller region wins a pixel.
            Edges.OfMesh
        );
        if (IsSmall)
            return new();

        // In 3D only what faces the viewer has a colour to explain.
        bool isFlat = Mesh.Dimension == 2;
        var faces = Enumerable.Range(0, surface.FaceCount);
        var seenRegions = isFlat
            ? Enumerable.Range(0, regions.Count)
            : faces.Where(face => PartOf(face) < 0).Select(RegionOf);
        var seenParts = isFlat
            ? Enumerable.Range(0, showsParts ? parts.Count : 0)
            : faces.Select(PartOf);
        LegendItem[][] legends =
        [
            isMarked is null ? [] : [LegendItem.Patch(Marks, Palette.Marked)],
            regions.Items(seenRegions, (name, index) => LegendItem.Patch(name, fills[1 + index])),
            parts.Items(seenParts, (name, index) =>
                isFlat
                    ? LegendItem.Stroke(name, PartPen(index))
                    : LegendItem.Patch(name, fills[1 + regions.Count + index])
            ),
        ];
        return new(
            Legends: legends,
            Note: small == 0 ? null : "Cells too small to draw show as a tone."
        );
    }

    private protected override void Finish(Canvas canvas)
    {
        if (!showsParts || Mesh.Dimension == 3)
            return;

        var named = Enumerable.Range(0, Mesh.FacetCount).Where(facet => parts.IndexOf(facet) >= 0);
        foreach (var facets in named.GroupBy(parts.IndexOf))
            canvas.Stroke3D(PartPen(facets.Key), facets.SelectMany(canvas.Surface.Along));
    }

    private Pen PartPen(int index) => new(Palette.Series(regions.Count + index), 2.8);

    private static string Listed(string kind, IReadOnlyList<string> names) =>
        names.Count switch
        {
            0 => "",
            <= MostNames => $"; {kind}: {string.Join(", ", names)}",
            _ =>
                $"; {kind}: {string.Join(", ", names.Take(MostNames))} and {Numbers.Count(names.Count - MostNames)} more",
        };

    /// <summary>
    /// Numbers the sets of names that cells or facets have. An item in two parts gets a colour of
    /// its own.
    /// </summary>
    private sealed class Swatches
    {
        private readonly Labels labels;
        private readonly int[] sizes;
        private readonly int[] used;
        private readonly int[] indexOfLabel;

        public Swatches(Labels labels)
        {
            this.labels = labels;
            sizes = new int[labels.PartsOfLabel.Length];
            foreach (int label in labels.LabelOf)
                sizes[label]++;
            used = [.. Enumerable.Range(1, sizes.Length - 1).Where(label => sizes[label] > 0)];
            indexOfLabel = Array.ConvertAll(sizes, _ => -1);
            for (int index = 0; index < used.Length; index++)
                indexOfLabel[used[index]] = index;
        }

        public int Count => used.Length;

        /// <summary>−1 for an item without a name.</summary>
        public int IndexOf(int item) => indexOfLabel[labels.LabelOf[item]];

        public int SizeOf(int item) => sizes[labels.LabelOf[item]];

        public LegendItem[] Items(IEnumerable<int> indices, Func<string, int, LegendItem> item) =>
            [
                .. indices
                    .Where(index => index >= 0)
                    .Distinct()
                    .Order()
                    .Select(index => item(NameOf(used[index]), index)),
            ];

        private string NameOf(int label) =>
            string.Join(" + ", labels.PartsOfLabel[label].Select(part => labels.Parts[part].Name));
    }
}
