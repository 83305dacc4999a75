using System.Runtime.CompilerServices;

namespace MixedFem;

/// <summary>
/// Chooses 256 colours for a picture, by splitting again and again the group of colours that varies
/// most.
/// </summary>
internal static class Quantiser
{
    private const int PaletteSize = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Colour[] Palette, byte[] Indices) Reduce(uint[] pixels)
    {
        Dictionary<int, Shade> shades = [];
        Shade? shade = null;
        foreach (uint pixel in pixels)
        {
            if (shade?.Colour != pixel && !shades.TryGetValue((int)pixel, out shade))
                shades[(int)pixel] = shade = new(pixel);
            shade.Count++;
        }

        var groups = Split([.. shades.Values]);
        for (int index = 0; index < groups.Count; index++)
            groups[index].Shades.ForEach(member => member.Index = (byte)index);

        var indices = new byte[pixels.Length];
        for (int i = 0; i < pixels.Length; i++)
            indices[i] =
                i > 0 && pixels[i] == pixels[i - 1] ? indices[i - 1] : shades[(int)pixels[i]].Index;
        return ([.. groups.Select(group => group.Colour)], indices);
    }

    private static List<Group> Split(List<Shade> shades)
    {
        // The transparent background keeps an entry of its own, or it would come out faintly
        // tinted.
        List<Group> groups =
        [
            .. shades
                .GroupBy(shade => shade.Colour == 0)
                .Select(members => new Group([.. members])),
        ];
        while (groups.Count < Math.Min(PaletteSize, shades.Count))
        {
            var widest = groups.Aggregate((a, b) => b.Spread > a.Spread ? b : a);
            groups.Remove(widest);
            groups.Add(new(widest.Shades.FindAll(widest.IsBelowMean)));
            groups.Add(new(widest.Shades.FindAll(shade => !widest.IsBelowMean(shade))));
        }

        return groups;
    }

    private sealed class Shade(uint colour)
    {
        public uint Colour { get; } = colour;

        public int Count { get; set; }

        public byte Index { get; set; }

        public int this[int channel] => (byte)(Colour >> 8 * channel);
    }

    private sealed class Group
    {
        private readonly double[] mean = new double[4];
        private readonly int widestChannel;

        public Group(List<Shade> shades)
        {
            Shades = shades;
            for (int channel = 0; channel < mean.Length; channel++)
            {
                double count = 0;
                double sum = 0;
                double spread = 0;
                foreach (var shade in shades)
                {
                    count = count + shade.Count;
                    sum = sum + (double)shade.Count * shade[channel];
                }
                mean[channel] = sum / count;
                foreach (var shade in shades)
                    spread +=
                        shade.Count
                        * (shade[channel] - mean[channel])
                        * (shade[channel] - mean[channel]);
                if (spread > Spread)
                {
                    Spread = spread;
                    widestChannel = channel;
                }
            }
        }

        public List<Shade> Shades { get; }

        public double Spread { get; }

        public Colour Colour =>
            new(
                (byte)(mean[0] + 0.5),
                (byte)(mean[1] + 0.5),
                (byte)(mean[2] + 0.5),
                (byte)(mean[3] + 0.5)
            );

        public bool IsBelowMean(Shade shade) => shade[widestChannel] < mean[widestChannel];
    }
}
