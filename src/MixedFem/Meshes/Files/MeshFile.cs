using System.Text;
using System.Text.Unicode;

namespace MixedFem.Meshes;

/// <summary>
/// The bytes of a file, with wide text turned into UTF-8. A place in it is the index of a byte.
/// </summary>
internal sealed class MeshFile
{
    /// <summary>
    /// A generous figure for the memory that reading takes, for each byte of mesh data.
    /// </summary>
    private const int MemoryPerByte = 8;

    private MeshFile(string path, byte[] bytes)
    {
        Path = path;
        Bytes = bytes;
    }

    public string Path { get; }

    public byte[] Bytes { get; }

    /// <summary>Whether places are given as bytes, since lines mean nothing.</summary>
    public bool IsBinary { get; set; }

    public static MeshFile Open(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (!File.Exists(path))
        {
            throw new FileNotFoundException(
                $"There is no file \"{path}\" (in full: "
                    + $"\"{System.IO.Path.GetFullPath(path)}\"). Check its name and its folder.",
                path
            );
        }

        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite
        );
        long length = stream.CanSeek ? stream.Length : 0;
        if (TooLarge(length) is { } reason)
            throw new MeshException($"\"{path}\": The file has {reason}");
        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        return new(path, AsUtf8(bytes));
    }

    /// <summary>Why so many bytes of mesh data cannot be read, or null if they can.</summary>
    public static string? TooLarge(double bytes)
    {
        double limit = Math.Min(InputLimits.Bytes, MemoryBudget.Available / MemoryPerByte);
        return bytes <= limit
            ? null
            : Invariant(
                $"{bytes / 1e9:N1} GB of data, which would need about {MemoryPerByte * bytes / 1e9:N1} GB of memory. "
            )
                + Invariant(
                    $"The limit on this machine is {limit / 1e9:N1} GB of data. Use a coarser mesh, and refine it after reading."
                );
    }

    /// <summary>
    /// UTF-8 where the bytes are valid as that, and otherwise Latin-1 as Windows extends it.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (
            Utf8.IsValid(text)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        ).GetString(text);

    /// <summary>
    /// A piece of the file as a message may show it, with invisible characters spelt out.
    /// </summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        static string Visible(char c) =>
            c != ' ' && (char.IsControl(c) || char.IsWhiteSpace(c)) ? $"\\u{(int)c:X4}" : $"{c}";
        return $"\"{string.Concat(Decode(text[..Math.Min(text.Length, 40)]).Select(Visible))}\"";
    }

    public MeshDraft NewDraft() =>
        new() { DescribeVertexPlace = Describe, DescribeElementPlace = Describe };

    public string Describe(int place)
    {
        var before = Bytes.AsSpan(0, Math.Min(place, Bytes.AsSpan().TrimEnd("\r\n"u8).Length));
        int line = 1 + before.Count((byte)(before.Contains((byte)'\n') ? '\n' : '\r'));
        return IsBinary ? $"\"{Path}\", byte {place}" : $"\"{Path}\", line {line}";
    }

    public MeshException Error(int place, string message) => new($"{Describe(place)}: {message}");

    public static byte[] AsUtf8(byte[] bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => bytes[3..],
            [0xFF, 0xFE, 0, 0, ..] => Encoding.Convert(
                Encoding.UTF32,
                Encoding.UTF8,
                bytes,
                4,
                bytes.Length - 4
            ),
            [0xFF, 0xFE, ..] => Encoding.Convert(
                Encoding.Unicode,
                Encoding.UTF8,
                bytes,
                2,
                bytes.Length - 2
            ),
            [0xFE, 0xFF, ..] => Encoding.Convert(
                Encoding.BigEndianUnicode,
                Encoding.UTF8,
                bytes,
                2,
                bytes.Length - 2
            ),
            [> 0, 0, > 0, 0, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes),
            [0, > 0, 0, > 0, ..] => Encoding.Convert(
                Encoding.BigEndianUnicode,
                Encoding.UTF8,
                bytes
            ),
            _ => bytes,
        };
}
