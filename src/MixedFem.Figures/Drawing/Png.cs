using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace MixedFem;

/// <summary>Encodes bitmaps as PNG.</summary>
internal static class Png
{
    private const byte IndexedColour = 3;
    private const byte ColourWithAlpha = 6;

    private static readonly uint[] CrcTable = MakeCrcTable();

    /// <summary>Every colour as it is.</summary>
    public static byte[] Exact(Bitmap bitmap) =>
        Encode(bitmap, ColourWithAlpha, [], MemoryMarshal.AsBytes(bitmap.Pixels.AsSpan()));

    /// <summary>In at most 256 colours, which takes about a third of the room.</summary>
    public static byte[] Indexed(Bitmap bitmap)
    {
        var (palette, indices) = Quantiser.Reduce(bitmap.Pixels);
        return Encode(bitmap, IndexedColour, palette, indices);
    }

    private static byte[] Encode(
        Bitmap bitmap,
        byte colourType,
        Colour[] palette,
        ReadOnlySpan<byte> samples
    )
    {
        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        Chunk(
            file,
            "IHDR",
            [
                .. BigEndian((uint)bitmap.Width),
                .. BigEndian((uint)bitmap.Height),
                8,
                colourType,
                0,
                0,
                0,
            ]
        );
        if (colourType == IndexedColour)
        {
            Chunk(
                file,
                "PLTE",
                [.. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]
            );
            Chunk(file, "tRNS", Array.ConvertAll(palette, colour => colour.A));
        }

        using var packed = new MemoryStream();
        using (
            var deflate = new ZLibStream(
                packed,
                new ZLibCompressionOptions { CompressionLevel = 7 }
            )
        )
        {
            for (int row = 0, length = samples.Length / bitmap.Height; row < bitmap.Height; row++)
            {
                deflate.WriteByte(0); // No filter: pictures of few colours pack best as they are.
                deflate.Write(samples.Slice(row * length, length));
            }
        }

        Chunk(file, "IDAT", packed.ToArray());
        Chunk(file, "IEND", []);
        return file.ToArray();
    }

    private static void Chunk(Stream file, string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        uint crc = uint.MaxValue;
        foreach (byte next in body)
            crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        file.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(~crc)]);
    }

    private static byte[] BigEndian(uint number)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }

    private static uint[] MakeCrcTable()
    {
        var table = new uint[256];
        for (uint i = 0; i < table.Length; i++)
        {
            table[i] = i;
            for (int bit = 0; bit < 8; bit++)
                table[i] = (table[i] >> 1) ^ (table[i] % 2 * 0xedb88320);
        }

        return table;
    }
}
