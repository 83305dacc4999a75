using System.Runtime.CompilerServices;

namespace MixedFem;

/// <summary>
/// How the edges of cells are drawn. They grow thinner with their cells, so that fine parts keep
/// their colour.
/// </summary>
/// <param name="Opacity">Of the lines.</param>
/// <param name="Finest">
/// The size of a cell, in pixels of the bitmap, at which its edges have faded away.
/// </param>
/// <param name="Tone">
/// Whether an even tone then takes their place. Lines that close would beat with the pixels.
/// </param>
internal sealed record Edges(double Opacity, double Finest, bool Tone)
{
    public static Edges OfMesh { get; } = new(0.85, 1.8, Tone: true);

    public static Edges OverValues { get; } = new(0.5, 3.5, Tone: false);

    /// <summary>Charcoal, unless the cell is too dark for that to show.</summary>
    public static Colour ColourOn(Colour cell) =>
        cell.Brightness < 75 ? new(200, 200, 210) : Colour.Charcoal;

    /// <summary>The width of the lines around a face of that size.</summary>
    public static double Width(double size) => Math.Min(0.75, 0.2 * Math.Cbrt(size));

    /// <summary>
    /// Each edge is drawn by the one of its two faces that runs along it to the right.
    /// </summary>
    public static bool Owns(Segment side) => (side.To - side.From).Dot(new(1, 0.3137)) > 0;

    /// <summary>How thick a face is on the page: twice its area over its longest side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SizeOf(ReadOnlySpan<int> corners, Vector[] onPage)
    {
        double twiceArea = 0;
        double longest = double.Epsilon;
        for (int i = 0, previous = corners.Length - 1; i < corners.Length; previous = i++)
        {
            Vector side = onPage[corners[i]] - onPage[corners[previous]];
            Vector spoke = onPage[corners[i]] - onPage[corners[0]];
            twiceArea += side.X * spoke.Y - side.Y * spoke.X;
            longest = double.MaxNative(longest, side.X * side.X + side.Y * side.Y);
        }

        return Math.Abs(twiceArea) / Math.Sqrt(longest) / Math.Max(1, corners.Length - 3);
    }

    /// <summary>
    /// Reports the share of each pixel that a line covers, walking along the axis that the line
    /// follows most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Trace(Raster raster, Segment line, double width, Action<int, double> cover)
    {
        Vector a = raster.Density * line.From;
        Vector b = raster.Density * line.To;
        bool isSteep = Math.Abs(b.Y - a.Y) > Math.Abs(b.X - a.X);
        var (length, breadth) = isSteep
            ? (raster.Height, raster.Width)
            : (raster.Width, raster.Height);
        (a, b) = isSteep ? (new(a.Y, a.X, a.Z), new(b.Y, b.X, b.Z)) : (a, b);
        (a, b) = a.X < b.X ? (a, b) : (b, a);
        var step = (b - a) / (b.X - a.X);
        double half = raster.Density * width * Math.Sqrt(1 + step.Y * step.Y) / 2;
        for (int along = Math.Max(0, (int)a.X); a.X < b.X && along < b.X && along < length; along++)
        {
            double from = double.MaxNative(along, a.X);
            double to = double.MinNative(along + 1, b.X);
            var middle = a + ((from + to) / 2 - a.X) * step;
            for (
                int across = Math.Max(0, (int)(middle.Y - half));
                across < middle.Y + half && across < breadth;
                across++
            )
            {
                int pixel = isSteep ? along * raster.Width + across : across * raster.Width + along;
                double overlap =
                    double.MinNative(across + 1, middle.Y + half)
                    - double.MaxNative(across, middle.Y - half);
                if (!raster.Hides(pixel, middle.Z / raster.Density))
                    cover(pixel, (to - from) * overlap);
            }
        }
    }

    /// <summary>How dark the edges make each pixel, in a few steps, which pack well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Darkness(Surface surface, Vector[] onPage, Raster raster, Box box)
    {
        float[] darkness = new float[raster.Faces.Length];
        float[] tones = new float[surface.FaceCount];
        Action<int, double> cover = (pixel, share) => darkness[pixel] += (float)share;
        for (int face = 0; face < surface.FaceCount; face++)
        {
            var corners = surface.CornersOf(face);
            double size = surface.SizeOf(face, onPage);
            double width = Width(size);
            double strength = Math.Clamp(size * raster.Density / Finest - 1, 0, 1);
            tones[face] =
                Tone && size > 0 ? (float)((1 - strength) * ToneOf(2.4 * width / size)) : 0;
            for (
                int i = 0, previous = corners.Length - 1;
                strength > 0 && i < corners.Length;
                previous = i++
            )
            {
                var side = new Segment(onPage[corners[previous]], onPage[corners[i]]);
                bool isJoint = surface.Joints?.Contains(surface.Start[face] + i) == true;
                if (!isJoint && Owns(side) && side.Within(box) is { } inside)
                    Trace(raster, inside, strength * width, cover);
            }
        }

        // If all cells are too small to draw, the largest of them still get a light tone, which
        // leaves their colour to be seen.
        double relief = tones.Length == 0 ? 0 : Math.Max(0, tones.Min() - 0.12);
        for (int pixel = 0; pixel < darkness.Length; pixel++)
        {
            double tone = raster.Faces[pixel] < 0 ? 0 : tones[raster.Faces[pixel]] - relief;
            double steps = darkness[pixel] > 0 ? 12 : 48;
            darkness[pixel] = (float)(
                Opacity * Math.Round(steps * Math.Min(1, darkness[pixel] + tone)) / steps
            );
        }

        return darkness;
    }

    /// <summary>
    /// The share that the lines would cover, and from there on darker by equal steps, so that
    /// grading stays visible.
    /// </summary>
    private static double ToneOf(double covered) =>
        covered < 0.3 ? covered : Math.Min(0.9, 0.3 + 0.14 * Math.Log2(covered / 0.3));
}
