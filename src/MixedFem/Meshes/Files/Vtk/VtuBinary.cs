using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.IO.Compression;

namespace MixedFem.Meshes;

/// <summary>
/// The binary arrays of a VTU file: inline or appended, raw or in base64, plain or in blocks
/// compressed by zlib.
/// </summary>
internal sealed class VtuBinary
{
    /// <summary>No stream of zlib expands by more than this factor.</summary>
    private const int LargestExpansion = 1032;

    private readonly MeshFile file;
    private readonly VtuElement root;
    private readonly bool bigEndian;
    private readonly bool appendedIsRaw;
    private readonly NumberType headerType;
    private readonly int appendedStart;
    private readonly int appendedEnd;
    private readonly HashSet<int> offsetsRead = [];

    /// <summary>Where each appended array begins, which is where the one before it ends.</summary>
    private readonly int[] offsets = [];

    public VtuBinary(MeshFile file, VtuElement root)
    {
        this.file = file;
        this.root = root;
        bigEndian = root["byte_order"] == "BigEndian";
        headerType = new(root["header_type"] is "UInt64" or "Int64" ? 8 : 4, IsSigned: false);
        if (root.All("AppendedData").FirstOrDefault() is not { } appended)
            return;
        appendedIsRaw = appended["encoding"] == "raw";
        appendedEnd = file.Bytes.AsSpan().LastIndexOf("</AppendedData"u8);
        if (appendedEnd < appended.Place)
            throw file.Error(
                appended.Place,
                "The appended data have no end, so the file is truncated. Copy or save it again."
            );
        appendedStart =
            appended.Place + file.Bytes.AsSpan(appended.Place..appendedEnd).IndexOf((byte)'_') + 1;

        List<VtuElement> elements = [root];
        for (int i = 0; i < elements.Count; i++)
            elements.AddRange(elements[i].Children);
        offsets =
        [
            .. elements.Select(OffsetOf).Append(appendedEnd - appendedStart).Distinct().Order(),
        ];
    }

    public double[] Decode(VtuElement array, int count, NumberType type)
    {
        var data = Stored(array);
        int length = count * type.Size;
        if (root["compressor"] is null or "")
        {
            long declared = TakeSize(ref data, array);
            if (declared < length || data.Count < length)
                throw WrongSize(array, Math.Min(declared, data.Count), length);
        }
        else
        {
            data = Inflate(data, length, array);
        }

        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = type.Read(data.AsSpan(i * type.Size), bigEndian);
        return values;
    }

    private int OffsetOf(VtuElement array) =>
        int.TryParse(array["offset"], CultureInfo.InvariantCulture, out int offset)
        && offset < appendedEnd - appendedStart
            ? offset
            : -1;

    private ArraySegment<byte> Stored(VtuElement array)
    {
        if (!"appended".Equals(array["format"], StringComparison.OrdinalIgnoreCase))
            return FromBase64(array.Text, array);
        if (OffsetOf(array) is not (>= 0 and var offset) || !offsetsRead.Add(offset))
            throw Damaged(
                array,
                "Its offset lies outside the appended data, or is that of another array."
            );
        int start = appendedStart + offset;
        int end = appendedStart + offsets[Array.BinarySearch(offsets, offset) + 1];
        return appendedIsRaw
            ? new(file.Bytes, start, end - start)
            : FromBase64([(start, end)], array);
    }

    /// <summary>
    /// A header may be encoded apart from its data, which leaves padding in the middle.
    /// </summary>
    private ArraySegment<byte> FromBase64(List<(int Start, int End)> stretches, VtuElement array)
    {
        var bytes = new byte[
            Base64.GetMaxDecodedFromUtf8Length(
                stretches.Sum(stretch => stretch.End - stretch.Start)
            ) + 3
        ];
        int length = 0;
        foreach (var (start, end) in stretches)
        {
            for (var text = file.Bytes.AsSpan(start..end); !text.IsEmpty;)
            {
                int padding = text.IndexOf((byte)'=');
                int piece =
                    padding < 0
                        ? text.Length
                        : padding + (text[padding..].StartsWith("=="u8) ? 2 : 1);
                if (
                    Base64.DecodeFromUtf8(
                        text[..piece],
                        bytes.AsSpan(length),
                        out _,
                        out int written
                    ) != OperationStatus.Done
                )
                    throw Damaged(array, "It is not valid base64.");
                length += written;
                text = text[piece..];
            }
        }

        return new(bytes, 0, length);
    }

    private byte[] Inflate(ArraySegment<byte> data, int length, VtuElement array)
    {
        if (root["compressor"] != "vtkZLibDataCompressor")
            throw file.Error(
                root.Place,
                "Of VTK's compressors only zlib is supported. Save with zlib, or uncompressed."
            );

        // The header counts the blocks, and gives their full size, that of a shorter last one, and
        // each compressed size.
        long blockCount = TakeSize(ref data, array);
        long blockSize = TakeSize(ref data, array);
        long lastSize = TakeSize(ref data, array);
        double declared =
            blockCount == 0
                ? 0
                : (blockCount - 1.0) * blockSize + (lastSize == 0 ? blockSize : lastSize);
        if (declared != length)
            throw WrongSize(array, declared, length);
        if (blockCount > data.Count / headerType.Size || length / LargestExpansion > data.Count)
            throw Damaged(array, "It is too short for the data that its header claims.");

        var bytes = new byte[length];
        var blocks = data[(int)(blockCount * headerType.Size)..];
        for (int block = 0, at = 0; block < blockCount; block++)
        {
            long packedSize = TakeSize(ref data, array);
            if (packedSize > blocks.Count)
                throw Damaged(array, "A compressed block is truncated.");
            int size = block == blockCount - 1 ? length - at : (int)blockSize;
            InflateBlock(blocks[..(int)packedSize], bytes.AsSpan(at, size), array);
            blocks = blocks[(int)packedSize..];
            at += size;
        }

        return bytes;
    }

    private void InflateBlock(ArraySegment<byte> packed, Span<byte> block, VtuElement array)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        using var zlib = new ZLibStream(
            new MemoryStream(packed.Array!, packed.Offset, packed.Count),
            CompressionMode.Decompress
        );
        try
        {
            zlib.ReadExactly(block);
            if (zlib.ReadByte() >= 0)
                throw Damaged(
                    array,
                    Invariant(
                        $"A compressed block expands beyond the {block.Length:N0} bytes that it claims."
                    )
                );
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged(array, "A compressed block cannot be unpacked.");
        }
    }

    private long TakeSize(ref ArraySegment<byte> data, VtuElement array)
    {
        if (data.Count < headerType.Size)
            throw Damaged(array, "Its header is truncated.");
        double size = headerType.Read(data, bigEndian);
        data = data[headerType.Size..];
        return (long)size;
    }

    private MeshException WrongSize(VtuElement array, double found, int needed) =>
        Damaged(
            array,
            Invariant(
                $"It holds or claims {found:N0} bytes ({found / 1e9:N1} GB), where the counts of the grid need {needed:N0}."
            )
        );

    private MeshException Damaged(VtuElement array, string cause) =>
        file.Error(array.Place, $"The array is damaged. {cause} Copy or save the file again.");
}
