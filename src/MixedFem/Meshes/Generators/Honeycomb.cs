namespace MixedFem.Meshes;

/// <summary>
/// Hexagons on the unit square. All corners lie on the lattice (X / 4n, Y / 2n), so cutting them
/// off is exact.
/// </summary>
internal static class Honeycomb
{
    private static readonly Vector[] Corners =
    [
        new(2, 0),
        new(1, 1),
        new(-1, 1),
        new(-2, 0),
        new(-1, -1),
        new(1, -1),
    ];

    [MethodImpl(Jit.Hot)]
    public static Mesh Build(int n)
    {
        MeshLimits.Require((4.0 * n / 3 + 1) * (n + 1.0), 6, "Ask for a smaller n.");
        int width = 4 * n;
        int height = 2 * n;
        var numberAt = new int[(width + 1) * (height + 1)];
        List<double> coordinates = [];
        List<int> starts = [0];
        List<int> cells = [];
        List<Point> ring = [];
        for (int x = 0; x - 2 < width; x += 3)
        {
            for (int y = x % 2; y <= height; y += 2)
            {
                ring.Clear();
                foreach (var corner in Corners)
                    ring.Add(new Point(x, y) + corner);
                if (x == 0 || y == 0 || x + 2 > width || y == height)
                    ring = Clip(Clip(Clip(Clip(ring, p => p.X), p => width - p.X), p => p.Y), p =>
                        height - p.Y
                    );
                foreach (var p in ring)
                {
                    ref int number = ref numberAt[(int)p.X * (height + 1) + (int)p.Y];
                    if (number == 0)
                    {
                        coordinates.AddRange(p.X / width, p.Y / height);
                        number = coordinates.Count / 2;
                    }

                    cells.Add(number - 1);
                }

                starts.Add(cells.Count);
            }
        }

        return BoxSides.Name(new Topology(2, [.. coordinates], [.. starts], [.. cells]));
    }

    /// <summary>The part of a convex polygon where a linear function is not negative.</summary>
    private static List<Point> Clip(List<Point> ring, Func<Point, double> depth)
    {
        List<Point> kept = [];
        for (int i = 0; i < ring.Count; i++)
        {
            Point p = ring[i];
            Point q = ring[(i + 1) % ring.Count];
            if (depth(p) >= 0)
                kept.Add(p);
            if (depth(p) * depth(q) < 0)
                kept.Add(p + depth(p) / (depth(p) - depth(q)) * (q - p));
        }

        return kept;
    }
}
