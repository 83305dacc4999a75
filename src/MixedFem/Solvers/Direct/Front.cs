namespace MixedFem.Solvers;

/// <summary>
/// A node of the elimination tree: a group of cells. Its pivots are the unknowns between its two
/// halves, or in a leaf all those inside it. Its border is the unknowns that it shares with other
/// cells. Its dense matrix has <see cref="Padding"/> unused rows, then the pivots, then the border,
/// so that the border starts a new tile.
/// </summary>
internal readonly unsafe struct Front
{
    /// <summary>The order of the square tiles in which fronts are stored.</summary>
    public const int Tile = 8;

    /// <summary>
    /// The number of free unknowns inside a front above which its two halves are worth a task each.
    /// </summary>
    public const int LargeSize = 8192;

    // There is a front for every four cells, too many for the garbage collector. Each is followed
    // by its border.
    private readonly Node* node;

    [MethodImpl(Jit.Hot)]
    public Front(
        Arena.Cursor arena,
        Interval cells,
        Interval facets,
        int pivots,
        int borderCount,
        Front first = default,
        Front second = default
    )
    {
        node = (Node*)arena.Take(sizeof(Node) + sizeof(int) * borderCount);
        node->Cells = cells;
        node->Facets = facets;
        node->Pivots = pivots;
        node->BorderCount = borderCount;
        node->First = first.node;
        node->Second = second.node;
        node->SubtreePivots = pivots;
        node->SubtreeFactorSize = FactorSize;
        node->MatrixScratch = 0;
        node->VectorScratch = 0;
        if (IsLeaf)
            return;
        node->SubtreePivots += first.node->SubtreePivots + second.node->SubtreePivots;
        node->SubtreeFactorSize += first.SubtreeFactorSize + second.SubtreeFactorSize;
        node->MatrixScratch =
            first.UpdateSize
            + Math.Max(first.MatrixScratch, second.UpdateSize + second.MatrixScratch);
        node->VectorScratch = Math.Max(
            first.Rows + first.VectorScratch,
            second.Rows + second.VectorScratch
        );
    }

    private Front(Node* node) => this.node = node;

    public bool IsLeaf => node->First is null;

    public bool IsLarge => !IsLeaf && node->SubtreePivots > LargeSize;

    public Front First => new(node->First);

    public Front Second => new(node->Second);

    /// <summary>Its part of <see cref="Dissection.Cells"/>.</summary>
    public Interval Cells => node->Cells;

    /// <summary>The part of <see cref="Dissection.Facets"/> that it eliminates.</summary>
    public Interval Facets => node->Facets;

    /// <summary>For each unknown of the border, its row in the parent, ascending.</summary>
    public Span<int> Border
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(node + 1, node->BorderCount);
    }

    public int Pivots => node->Pivots;

    /// <summary>
    /// The numbers in the factors of this front and all below it. They are stored children first.
    /// </summary>
    public long SubtreeFactorSize => node->SubtreeFactorSize;

    /// <summary>
    /// The room for the update matrices below this front, when one thread works through them.
    /// </summary>
    public long MatrixScratch => node->MatrixScratch;

    /// <summary>The same for the vectors of a substitution.</summary>
    public int VectorScratch => node->VectorScratch;

    public int Padding => -Pivots & (Tile - 1);

    public int BorderStart => Padding + Pivots;

    public int PivotTiles => (Pivots + Tile - 1) >> 3;

    public int BorderTiles => (node->BorderCount + Tile - 1) >> 3;

    public int Rows => Tile * (PivotTiles + BorderTiles);

    public long FactorSize
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Triangle(PivotTiles) + Tile * ((long)BorderTiles * Pivots - PivotTiles * Padding);
    }

    public long UpdateSize => Triangle(BorderTiles);

    /// <summary>The numbers in a lower triangle of whole tiles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Triangle(long tiles) => Tile * Tile / 2 * tiles * (tiles + 1);

    private struct Node
    {
        public Node* First;
        public Node* Second;
        public Interval Cells;
        public Interval Facets;
        public long SubtreeFactorSize;
        public long MatrixScratch;
        public int Pivots;
        public int SubtreePivots;
        public int BorderCount;
        public int VectorScratch;
    }
}
