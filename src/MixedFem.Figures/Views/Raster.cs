using System.Runtime.CompilerServices;

namespace MixedFem;

/// <summary>
/// Which face of a surface is seen at the centre of each pixel. Its cost grows with the faces plus
/// the pixels.
/// </summary>
internal sealed class Raster
{
    /// <summary>A line may lie this many pixels behind a face and still count as on it.</summary>
    private const double DepthTolerance = 2.5;

    private const int LongestGap = 4;

    private readonly Surface surface;
    private readonly Camera camera;
    private readonly Vector[] onPage;
    private readonly float[]? nearness;

    public Raster(Surface surface, Camera camera, Vector[] onPage, double density)
    {
        this.surface = surface;
        this.camera = camera;
        this.onPage = onPage;
        Density = density;
        Width = (int)(density * camera.Box.Width);
        Height = (int)(density * camera.Box.Height);
        Array.Fill(Faces = new int[Width * Height], -1);
        if (surface.Owners is not null)
            Array.Fill(nearness = new float[Faces.Length], float.NegativeInfinity);
        List<double> crossings = [];
        for (int face = 0; face < surface.FaceCount; face++)
        {
            if (
                !Fill(face, crossings)
                && nearness is null
                && PixelAt(onPage[surface.Corners[surface.Start[face]]]) >= 0
            )
                Missed.Add(face);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public double Density { get; }

    /// <summary>The face of each pixel, or −1.</summary>
    public int[] Faces { get; }

    /// <summary>
    /// The cells of a 2D mesh that are in the picture but too small to hold the centre of a
    /// pixel.
    /// </summary>
    public List<int> Missed { get; } = [];

    /// <summary>The pixel at a place on the page, or −1.</summary>
    public int PixelAt(Vector place) =>
        camera.Box.Grown(1e-6).Contains(place)
            ? Math.Min((int)(Density * place.Y), Height - 1) * Width
                + Math.Min((int)(Density * place.X), Width - 1)
            : -1;

    public Vector PlaceOf(int pixel) =>
        new(
            (pixel % Width + 0.5) / Density,
            (pixel / Width + 0.5) / Density,
            nearness?[pixel] ?? 0
        );

    /// <summary>The value of a field where a pixel that has a face meets the mesh.</summary>
    public T Sample<T>(Func<Point, int, T> field, int pixel) =>
        field(camera.FromPage(PlaceOf(pixel)), surface.CellOf(Faces[pixel]));

    /// <summary>
    /// The values of a field at all pixels, with NaN outside the mesh. Within a cell it is smooth,
    /// and few need asking.
    /// </summary>
    public double[] Sample(Func<Point, int, double> field)
    {
        var values = new double[Faces.Length];
        Loops.For(Height, (start, end) =>
        {
            for (int row = start; row < end; row++)
                SampleRow(field, values, row * Width, (row + 1) * Width - 1);
        });
        return values;
    }

    public bool Hides(int pixel, double nearnessOfLine) =>
        nearness?[pixel] > nearnessOfLine + DepthTolerance / Density;

    /// <summary>
    /// A rim lies between pixels, so it is seen unless all those around it hide it.
    /// </summary>
    public bool Shows(Vector place)
    {
        for (int i = 0; i < 9; i++)
        {
            int pixel = PixelAt(place + new Vector(i % 3 - 1, i / 3 - 1) / Density);
            if (pixel < 0 || !Hides(pixel, place.Z))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Asks at both ends of each face's stretch and at every few pixels between, and interpolates
    /// the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SampleRow(Func<Point, int, double> field, double[] values, int first, int last)
    {
        for (int pixel = first, asked = first - 1; pixel <= last; pixel++)
        {
            int face = Faces[pixel];
            bool isInner =
                pixel > first
                && pixel < last
                && Faces[pixel - 1] == face
                && Faces[pixel + 1] == face;
            if (isInner && pixel - asked < LongestGap)
                continue;
            values[pixel] =
                face < 0
                    ? double.NaN
                    : field(camera.FromPage(PlaceOf(pixel)), surface.CellOf(face));
            for (int between = asked + 1; between < pixel; between++)
                values[between] =
                    values[asked]
                    + (values[pixel] - values[asked]) * (between - asked) / (pixel - asked);
            asked = pixel;
        }
    }

    /// <summary>
    /// Fills between the crossings of each row with the sides, which suits any simple polygon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fill(int face, List<double> crossings)
    {
        var corners = surface.CornersOf(face);
        double top = double.PositiveInfinity;
        double bottom = double.NegativeInfinity;
        foreach (int corner in corners)
        {
            top = double.MinNative(top, onPage[corner].Y);
            bottom = double.MaxNative(bottom, onPage[corner].Y);
        }
        Vector origin = onPage[corners[0]];
        Vector slope = nearness is null ? default : camera.SlopeOf(surface.Owners![face].Normal);

        bool isSeen = false;
        for (
            int row = FirstCentre(top, Height), lastRow = FirstCentre(bottom, Height);
            row < lastRow;
            row++
        )
        {
            double y = (row + 0.5) / Density;
            crossings.Clear();
            for (int i = 0, previous = corners.Length - 1; i < corners.Length; previous = i++)
            {
                var a = onPage[corners[previous]];
                var b = onPage[corners[i]];
                (a, b) = a.Y < b.Y ? (a, b) : (b, a); // Two neighbours then round alike, and leave no gap.
                if (a.Y <= y && y < b.Y)
                    crossings.Add(a.X + (y - a.Y) / (b.Y - a.Y) * (b.X - a.X));
            }

            crossings.Sort();
            for (int i = 1; i < crossings.Count; i += 2)
            {
                int end = FirstCentre(crossings[i], Width);
                for (int column = FirstCentre(crossings[i - 1], Width); column < end; column++)
                {
                    int pixel = row * Width + column;
                    double z =
                        origin.Z
                        + slope.X * ((column + 0.5) / Density - origin.X)
                        + slope.Y * (y - origin.Y);
                    if (nearness?[pixel] > z)
                        continue;
                    nearness?[pixel] = (float)z;
                    Faces[pixel] = face;
                    isSeen = true;
                }
            }
        }

        return isSeen;
    }

    private int FirstCentre(double place, int count) =>
        (int)Math.Ceiling(Math.Clamp(Density * place - 0.5, 0, count));
}
