using System.Runtime.CompilerServices;

namespace MixedFem;

/// <summary>Level lines of a field that is known at the pixels, by marching squares.</summary>
internal static class Contours
{
    /// <summary>
    /// Neighbours whose nearness differs by more than this lie on different sides of a rim.
    /// </summary>
    private const double Rim = 6;

    /// <summary>About a dozen round values inside a scale.</summary>
    public static double[] Levels(Scale scale)
    {
        Scale even = scale.IsLog ? new(Math.Log10(scale.Low), Math.Log10(scale.High)) : scale;
        double step = Scale.RoundStep((even.High - even.Low) / 16);
        double first = Math.Ceiling(even.Low / step);
        return
        [
            .. Enumerable
                .Range(0, 17)
                .Select(i => (first + i) * step)
                .Where(level => even.Place(level) is > 0.01 and < 0.99)
                // Just off the round value, or a plateau at that value would fill with the contours
                // of its rounding errors.
                .Select(level => scale.ValueAt(even.Place(level) + 1e-7)),
        ];
    }

    /// <summary>The segments of each of the rising levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Segment>[] Trace(Raster raster, double[] values, double[] levels)
    {
        var segments = Array.ConvertAll(levels, _ => new List<Segment>());
        int stride = (int)raster.Density;
        var square = new int[4];
        for (int row = 0; row + stride < raster.Height; row += stride)
        {
            for (int column = 0; column + stride < raster.Width; column += stride)
            {
                int first = row * raster.Width + column;
                int below = first + stride * raster.Width;
                square[0] = first;
                square[1] = first + stride;
                square[2] = below + stride;
                square[3] = below;
                var a = values[square[0]];
                var b = values[square[1]];
                var c = values[square[2]];
                var d = values[square[3]];
                double low = Math.Min(Math.Min(a, b), Math.Min(c, d));
                double high = Math.Max(Math.Max(a, b), Math.Max(c, d));
                for (int level = 0; level < levels.Length && levels[level] < high; level++)
                {
                    if (low <= levels[level])
                        Cross(raster, values, square, levels[level], segments[level]);
                }
            }
        }

        return segments;
    }

    private static void Cross(
        Raster raster,
        double[] values,
        int[] square,
        double level,
        List<Segment> segments
    )
    {
        Vector? entry = null;
        for (int side = 0; side < 4; side++)
        {
            int a = Math.Min(square[side], square[(side + 1) % 4]);
            int b = Math.Max(square[side], square[(side + 1) % 4]);
            if (Math.Abs(raster.PlaceOf(a).Z - raster.PlaceOf(b).Z) > Rim)
                return;
            if (values[a] > level == values[b] > level)
                continue;
            var crossing = Polylines.Crossing(
                raster.PlaceOf(a),
                values[a] - level,
                raster.PlaceOf(b),
                values[b] - level
            ) with
            {
                Z = 0,
            };
            if (entry is { } from)
                segments.Add(new(from, crossing));
            entry = entry is null ? crossing : null;
        }
    }
}
