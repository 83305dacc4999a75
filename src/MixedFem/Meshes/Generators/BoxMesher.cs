namespace MixedFem.Meshes;

/// <summary>A region or a hole of <see cref="Boxes"/>.</summary>
internal readonly record struct Box(string Name, Point Lower, Point Upper, bool IsHole);

/// <summary>
/// The planes of the boxes' faces cut space into slabs along each axis. Three slabs meet in a
/// piece, which belongs to the last box that covers it, and is divided into equal blocks.
/// </summary>
internal sealed class BoxMesher
{
    /// <summary>
    /// Planes within this share of the solid's extent are one, as 0.1 + 0.2 and 0.3.
    /// </summary>
    private const double SamePlane = 1e-12;

    private const string Cure = "Ask for a larger size, or let more boxes share their planes.";

    private readonly Box[] boxes;
    private readonly Axis[] axes;

    /// <summary>For each piece, 1 + the index of its box, or 0.</summary>
    private readonly int[,,] owner;

    public BoxMesher(Box[] boxes, double size)
    {
        this.boxes = boxes;
        axes = [.. Enumerable.Range(0, 3).Select(axis => new Axis(boxes, axis, size))];
        double pieces = axes.Aggregate(1.0, (count, axis) => count * axis.SlabCount);
        MeshLimits.Require(pieces, 1, Cure, bytesPerSlot: sizeof(int));
        owner = new int[axes[0].SlabCount, axes[1].SlabCount, axes[2].SlabCount];
        foreach (var (index, box) in boxes.Index())
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            var covered =
                from i in axes[0].SlabsOf(box)
                from j in axes[1].SlabsOf(box)
                from k in axes[2].SlabsOf(box)
                select (i, j, k);
            foreach (var (i, j, k) in covered)
                owner[i, j, k] = index + 1;
        }
    }

    public Mesh Triangulate()
    {
        string[] regions = NamesOf(holes: false);
        int[] regionOfOwner =
        [
            -1,
            .. boxes.Select(box => box.IsHole ? -1 : Array.IndexOf(regions, box.Name)),
        ];
        var filled = owner.Cast<int>().Distinct().Select(box => regionOfOwner[box]);
        if (
            regions.Except(filled.Where(i => i >= 0).Select(i => regions[i])).ToArray()
            is [_, ..] lost
        )
        {
            throw new MeshException(
                $"Nothing is left of {Names.Few(lost)}: later boxes cover it, "
                    + "or it is too thin for double precision. Add it later, or leave it out."
            );
        }

        var blocks = new Blocks(Array.ConvertAll(axes, axis => axis.Lines), (i, j, k) =>
            regionOfOwner[OwnerOf(i, j, k)]
        );
        var mesh = blocks.Fill(Array.ConvertAll(regions, name => new Part(name)), Cure);
        return new(mesh.Topology, mesh.CellLabels, NameFaces(mesh, blocks));
    }

    private string[] NamesOf(bool holes) =>
        [.. boxes.Where(box => box.IsHole == holes).Select(box => box.Name).Distinct()];

    private int OwnerOf(int i, int j, int k) =>
        owner[axes[0].SlabOf(i), axes[1].SlabOf(j), axes[2].SlabOf(k)];

    private Labels NameFaces(Mesh mesh, Blocks blocks)
    {
        string[] holes = NamesOf(holes: true);
        string[] names = [.. holes, .. BoxSides.Names];
        var (lower, upper) = mesh.Bounds;
        var labelOf = new int[mesh.FacetCount];
        foreach (int facet in mesh.Topology.BoundaryFacets())
        {
            var (side, block) = blocks.Beyond(mesh, facet);
            var corner = mesh.Vertex(mesh.Topology.VerticesOfFacet(facet)[0]);
            bool isOutermost = (corner - (side % 2 == 0 ? lower : upper))[side / 2] == 0;
            if (OwnerOf(block[0], block[1], block[2]) is > 0 and var hole)
                labelOf[facet] = 1 + Array.IndexOf(holes, boxes[hole - 1].Name);
            else if (isOutermost && !holes.Contains(BoxSides.Names[side]))
                labelOf[facet] = 1 + holes.Length + side;
        }

        Part[] parts = Array.ConvertAll(names, name => new Part(name));
        var labels = Labels.OneEach(parts, labelOf).WithoutEmptyParts();
        return holes.Except(labels.Parts.Select(part => part.Name)).ToArray() is [_, ..] idle
            ? throw new MeshException(
                $"No face of the solid looks into {Names.Few(idle)}. "
                    + "Move the hole against the solid, add it later, or leave it out."
            )
            : labels;
    }

    /// <summary>
    /// The slabs and the blocks along one axis. The first and the last slab lie outside all regions
    /// and have no blocks: they say which holes lie against the solid.
    /// </summary>
    private sealed class Axis
    {
        private readonly int axis;
        private readonly double tolerance;
        private readonly List<double> planes = [];
        private readonly List<int> slabOfBlock = [0];

        public Axis(Box[] boxes, int axis, double size)
        {
            this.axis = axis;
            double[] solid = [.. boxes.Where(box => !box.IsHole).SelectMany(Ends).Order()];
            double farthest = Math.Max(-solid[0], solid[^1]);
            tolerance = SamePlane * (solid[^1] - solid[0]) + 100 * CellShapes.Rounding * farthest;
            foreach (double end in boxes.SelectMany(Ends).Order())
            {
                double plane = Math.Clamp(end, solid[0], solid[^1]);
                if (planes.Count == 0 || plane - planes[^1] > tolerance)
                    planes.Add(plane);
            }

            MeshLimits.Require(6 * (solid[^1] - solid[0]) / size, 4, Cure);
            List<double> lines = [planes[0]];
            for (int slab = 1; slab < planes.Count; slab++)
            {
                double width = planes[slab] - planes[slab - 1];
                double count = Math.Max(1, Math.Ceiling(width / size - 1e-9));
                for (int block = 1; block <= count; block++)
                {
                    lines.Add(double.Lerp(planes[slab - 1], planes[slab], block / count));
                    slabOfBlock.Add(slab);
                }
            }

            slabOfBlock.Add(planes.Count);
            Lines = [.. lines];
        }

        public double[] Lines { get; }

        public int SlabCount => planes.Count + 1;

        /// <summary>A block may be one step outside the grid.</summary>
        public int SlabOf(int block) => slabOfBlock[block + 1];

        public IEnumerable<int> SlabsOf(Box box)
        {
            int first = Math.Max(0, PlaneAt(box.Lower) + 1);
            int last = PlaneAt(box.Upper);
            return Enumerable.Range(first, Math.Max(0, last - first + 1));
        }

        private double[] Ends(Box box) => [box.Lower.FromOrigin[axis], box.Upper.FromOrigin[axis]];

        /// <summary>−1 before the first plane, and their count beyond the last.</summary>
        private int PlaneAt(Point corner)
        {
            double at = corner.FromOrigin[axis];
            return at < planes[0] - tolerance ? -1
                : planes.FindIndex(plane => at - plane <= tolerance) is >= 0 and var index ? index
                : planes.Count;
        }
    }
}
