namespace MixedFem;

/// <summary>
/// Evenly spaced streamlines on the page, in the manner of Jobard and Lefer: each new line starts
/// one spacing beside an old one, and ends where it comes too close to any.
/// </summary>
/// <param name="direction">
/// The unit direction of the flow at a place, or null outside the mesh and where nothing flows.
/// </param>
/// <param name="box">The part of the page to fill.</param>
/// <param name="spacing">The distance between neighbouring lines where they start.</param>
internal sealed class Streamlines(Func<Vector, Vector?> direction, Box box, double spacing)
{
    private const double Step = 1.5;
    private const double Closest = 0.45;

    private readonly Dictionary<int, List<Vector>> drawn = [];

    /// <summary>Each line runs with the flow.</summary>
    public List<List<Vector>> Trace()
    {
        List<List<Vector>> lines = [];
        Queue<Vector> seeds = [];
        foreach (
            var fresh in Lattice(box, spacing / 2)
                .OrderBy(place => (place - box.Centre).LengthSquared)
        )
        {
            for (seeds.Enqueue(fresh); seeds.TryDequeue(out var seed);)
            {
                if (direction(seed) is null || IsCrowded(seed, 0.95 * spacing))
                    continue;
                var ahead = Follow(seed, Step);
                bool isClosed = ahead.Count > 8 && (ahead[^1] - seed).Length < 2 * Step;
                List<Vector> line =
                [
                    .. isClosed ? [] : Enumerable.Reverse(Follow(seed, -Step)),
                    seed,
                    .. ahead,
                ];
                if (line.Count * Step < 1.2 * spacing)
                    continue;
                lines.Add(line);
                line.ForEach(Remember);
                for (int i = 1; i < line.Count; i += 3)
                {
                    var side =
                        spacing
                        / Step
                        * new Vector(line[i].Y - line[i - 1].Y, line[i - 1].X - line[i].X);
                    seeds.Enqueue(line[i] + side);
                    seeds.Enqueue(line[i] - side);
                }
            }
        }

        return lines;
    }

    /// <summary>Places in staggered rows.</summary>
    public static IEnumerable<Vector> Lattice(Box box, double spacing)
    {
        for (int row = 0; (row + 0.5) * spacing < box.Height; row++)
        {
            for (double x = (row % 2 + 0.5) * spacing / 2; x < box.Width; x += spacing)
                yield return new(x, (row + 0.5) * spacing);
        }
    }

    /// <summary>
    /// By the midpoint rule, until the flow ends, turns back, closes or meets another line.
    /// </summary>
    private List<Vector> Follow(Vector seed, double step)
    {
        List<Vector> line = [];
        Vector place = seed;
        Vector heading = default;
        while (
            line.Count * Step < 2 * (box.Width + box.Height)
            && (line.Count <= 8 || (place - seed).Length > Step)
            && direction(place) is { } first
            && direction(place + step / 2 * first) is { } next
            && next.Dot(heading) >= 0
            && direction(place + step * next) is not null
            && !IsCrowded(place + step * next, Closest * spacing)
        )
        {
            line.Add(place += step * next);
            heading = next;
        }

        return line;
    }

    private int Bucket(Vector place) => (int)(place.Y / spacing) * 4096 + (int)(place.X / spacing);

    private void Remember(Vector place)
    {
        if (!drawn.TryGetValue(Bucket(place), out var near))
            drawn[Bucket(place)] = near = [];
        near.Add(place);
    }

    private bool IsCrowded(Vector place, double distance)
    {
        for (int i = 0; i < 9; i++)
        {
            if (
                drawn.TryGetValue(Bucket(place) + 4096 * (i / 3 - 1) + i % 3 - 1, out var near)
                && near.Exists(other => (other - place).LengthSquared < distance * distance)
            )
            {
                return true;
            }
        }

        return false;
    }
}
