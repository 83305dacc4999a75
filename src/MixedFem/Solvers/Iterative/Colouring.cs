namespace MixedFem.Solvers;

/// <summary>
/// An order in which to sweep blocks of rows. Blocks of one colour touch no unknown in common, so
/// threads may take them at the same time, and the result is exactly that of one thread.
/// </summary>
internal sealed class Colouring
{
    private readonly List<List<int>> colours = [];

    /// <summary>Colours the blocks of rows that lie between consecutive starts.</summary>
    public Colouring(SparseMatrix matrix, int[] starts)
        : this(starts.Length - 1, block => Reach(matrix, starts[block], starts[block + 1])) { }

    /// <summary>
    /// Colours blocks, given the lowest and the highest unknown that each touches.
    /// </summary>
    public Colouring(int blocks, Func<int, (int Low, int High)> reachOf)
    {
        var reach = new (int Low, int High)[blocks];
        Loops.For(blocks, (block, _) => reach[block] = reachOf(block), chunkSize: 1);

        OfBlock = new int[reach.Length];
        for (int block = 0; block < reach.Length; block++)
        {
            var (low, high) = reach[block];
            bool IsApart(int other) => reach[other].High < low || high < reach[other].Low;
            int colour = colours.FindIndex(members => members.TrueForAll(IsApart));
            if (colour < 0)
            {
                colour = colours.Count;
                colours.Add([]);
            }

            colours[colour].Add(block);
            OfBlock[block] = colour;
        }
    }

    /// <summary>Lower colours come first in a forward sweep.</summary>
    public int[] OfBlock { get; }

    public void Sweep(Action<int> body, bool backwards = false)
    {
        for (int i = 0; i < colours.Count; i++)
        {
            var blocks = colours[backwards ? colours.Count - 1 - i : i];
            Loops.For(blocks.Count, (member, _) => body(blocks[member]), chunkSize: 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (int Low, int High) Reach(SparseMatrix matrix, int start, int end)
    {
        int low = start;
        int high = end - 1;
        for (int row = start; row < end; row++)
        {
            foreach (int column in matrix.Row(row, out _))
            {
                low = Math.Min(low, column);
                high = Math.Max(high, column);
            }
        }

        return (low, high);
    }
}
