namespace MixedFem;

/// <summary>A straight piece of a line on the page.</summary>
internal readonly record struct Segment(Vector From, Vector To)
{
    public static IEnumerable<Segment> Along(IReadOnlyList<Vector> line) =>
        line.Zip(line.Skip(1), (from, to) => new Segment(from, to));

    public Vector At(double share) => From + share * (To - From);

    /// <summary>
    /// The part inside a box, if any. An end that is inside stays exactly as it is.
    /// </summary>
    public Segment? Within(Box box)
    {
        double enter = 0;
        double leave = 1;
        void Limit(double start, double change, double low, double high)
        {
            if (change == 0)
            {
                leave = start < low || start > high ? -1 : leave;
                return;
            }

            double atLow = (low - start) / change;
            double atHigh = (high - start) / change;
            enter = Math.Max(enter, Math.Min(atLow, atHigh));
            leave = Math.Min(leave, Math.Max(atLow, atHigh));
        }

        Limit(From.X, To.X - From.X, box.Left, box.Right);
        Limit(From.Y, To.Y - From.Y, box.Top, box.Bottom);
        return enter < leave ? new(At(enter), leave == 1 ? To : At(leave)) : null;
    }
}

/// <summary>Geometry of lines and polygons.</summary>
internal static class Polylines
{
    /// <summary>
    /// Joins segments that share an end, and drops the points that no eye would miss.
    /// </summary>
    public static List<Vector[]> Join(IReadOnlyList<Segment> segments)
    {
        Dictionary<Vector, List<int>> meeting = [];
        for (int i = 0; i < 2 * segments.Count; i++)
        {
            var end = i % 2 == 0 ? segments[i / 2].From : segments[i / 2].To;
            if (!meeting.TryGetValue(end, out var list))
                meeting[end] = list = [];
            list.Add(i / 2);
        }

        var used = new bool[segments.Count];
        void Extend(List<Vector> line)
        {
            while (meeting[line[^1]].FindIndex(i => !used[i]) is >= 0 and var found)
            {
                int next = meeting[line[^1]][found];
                used[next] = true;
                line.Add(segments[next].From == line[^1] ? segments[next].To : segments[next].From);
            }
        }

        List<Vector[]> lines = [];
        for (int i = 0; i < segments.Count; i++)
        {
            if (used[i])
                continue;
            List<Vector> line = [segments[i].From];
            Extend(line);
            line.Reverse();
            Extend(line);
            lines.Add(Simplify(line));
        }

        return lines;
    }

    /// <summary>The method of Douglas and Peucker, to an eighth of a pixel.</summary>
    public static Vector[] Simplify(List<Vector> line)
    {
        List<Vector> kept = [line[0]];
        List<int> ends = [line.Count - 1];
        for (int start = 0; ends.Count > 0;)
        {
            int end = ends[^1];
            int farthest = -1;
            double largest = 0.125;
            var chord = new Segment(line[start], line[end]);
            var along = chord.To - chord.From;
            for (int i = start + 1; i < end; i++)
            {
                double share =
                    along == default
                        ? 0
                        : Math.Clamp((line[i] - chord.From).Dot(along) / along.LengthSquared, 0, 1);
                if ((line[i] - chord.At(share)).Length is var distance && distance > largest)
                {
                    largest = distance;
                    farthest = i;
                }
            }

            if (farthest >= 0)
            {
                ends.Add(farthest);
                continue;
            }

            kept.Add(line[start = end]);
            ends.RemoveAt(ends.Count - 1);
        }

        return [.. kept];
    }

    /// <summary>
    /// The part of a polygon where an affine function is not positive (Sutherland and Hodgman).
    /// </summary>
    public static Vector[] Clip(Vector[] polygon, Func<Vector, double> excess)
    {
        List<Vector> kept = [];
        for (int i = 0; i < polygon.Length; i++)
        {
            Vector a = polygon[i];
            Vector b = polygon[(i + 1) % polygon.Length];
            double atA = excess(a);
            double atB = excess(b);
            if (atA <= 0)
                kept.Add(a);
            if (atA <= 0 != atB <= 0)
                kept.Add(atA <= 0 ? Crossing(a, atA, b, atB) : Crossing(b, atB, a, atA));
        }

        return [.. kept];
    }

    public static Vector[] Clip(Vector[] polygon, Box box) =>
        Array.TrueForAll(polygon, box.Contains)
            ? polygon
            : Clip(
                Clip(Clip(Clip(polygon, p => box.Left - p.X), p => p.X - box.Right), p =>
                    box.Top - p.Y
                ),
                p => p.Y - box.Bottom
            );

    /// <summary>
    /// Where an affine function vanishes between two points. Neighbours that give them in one order
    /// agree exactly.
    /// </summary>
    public static Vector Crossing(Vector a, double atA, Vector b, double atB) =>
        a + atA / (atA - atB) * (b - a);

    /// <summary>A regular polygon with a corner at that angle, in turns from the top.</summary>
    public static Vector[] Regular(Vector centre, double radius, int corners, double turn = 0)
    {
        var points = new Vector[corners];
        for (int i = 0; i < corners; i++)
        {
            var (sin, cos) = double.SinCosPi(2 * (turn + (double)i / corners));
            points[i] = centre + radius * new Vector(sin, -cos);
        }

        return points;
    }

    public static Vector[] ArrowHead(Vector tip, Vector direction, double length)
    {
        Vector back = -length / direction.Length * direction;
        Vector side = 0.4 * new Vector(-back.Y, back.X);
        return [tip, tip + back + side, tip + 0.8 * back, tip + back - side];
    }
}
