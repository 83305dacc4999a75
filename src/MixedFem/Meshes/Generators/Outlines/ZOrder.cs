namespace MixedFem.Meshes;

/// <summary>
/// Sorts items along Morton's curve, so that neighbours in 2D are mostly neighbours in memory.
/// </summary>
internal static class ZOrder
{
    private const int Bits = 16;

    public static void Sort(int[] items, Func<int, Point> position)
    {
        var points = Array.ConvertAll(items, item => position(item));
        Point lower = new(points.Min(p => p.X), points.Min(p => p.Y));
        Point upper = new(points.Max(p => p.X), points.Max(p => p.Y));
        double scale = ((1 << Bits) - 1) / (upper - lower).Length;
        long Key(Point p, int index)
        {
            long x = (long)(scale * (p.X - lower.X));
            long y = (long)(scale * (p.Y - lower.Y));
            long key = 0;
            for (int bit = 0; bit < Bits; bit++)
                key |= ((x >> bit & 1) | (y >> bit & 1) << 1) << (2 * bit);
            return key << 31 | (uint)index;
        }

        Array.Sort(points.Select(Key).ToArray(), items);
    }
}
