namespace MixedFem;

/// <summary>Packed colours by rows from the top, transparent at first.</summary>
internal sealed class Bitmap(int width, int height)
{
    public int Width { get; } = width;

    public int Height { get; } = height;

    public uint[] Pixels { get; } = new uint[width * height];

    /// <summary>
    /// Each new pixel is the mean of the old ones that it covers, weighted by their opacity.
    /// </summary>
    public Bitmap Resized(int newWidth, int newHeight)
    {
        var resized = new Bitmap(Math.Max(1, newWidth), Math.Max(1, newHeight));
        double stepX = (double)Width / resized.Width;
        double stepY = (double)Height / resized.Height;
        Loops.For(resized.Height, (start, end) =>
        {
            for (int y = start; y < end; y++)
            {
                for (int x = 0; x < resized.Width; x++)
                    resized.Pixels[y * resized.Width + x] = Mean(
                        new(x * stepX, y * stepY, stepX, stepY)
                    ).Packed;
            }
        });
        return resized;
    }

    private Colour Mean(Box box)
    {
        double r = 0;
        double g = 0;
        double b = 0;
        double opacity = 0;
        for (int y = (int)box.Top; y < box.Bottom && y < Height; y++)
        {
            double height = Math.Min(y + 1, box.Bottom) - Math.Max(y, box.Top);
            for (int x = (int)box.Left; x < box.Right && x < Width; x++)
            {
                var colour = Colour.Unpack(Pixels[y * Width + x]);
                double weight =
                    colour.A * height * (Math.Min(x + 1, box.Right) - Math.Max(x, box.Left));
                r = r + weight * colour.R;
                g = g + weight * colour.G;
                b = b + weight * colour.B;
                opacity = opacity + weight;
            }
        }

        byte Mixed(double sum) => (byte)(sum / opacity + 0.5);
        return opacity > 0
            ? new(Mixed(r), Mixed(g), Mixed(b), (byte)(opacity / (box.Width * box.Height) + 0.5))
            : default;
    }
}
