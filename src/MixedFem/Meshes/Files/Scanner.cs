using System.Buffers.Text;
using System.Text;

namespace MixedFem.Meshes;

/// <summary>
/// Reads words and numbers, as text or binary, from a stretch of a file. It passes over blank lines
/// and comments.
/// </summary>
internal sealed class Scanner(MeshFile file, int start = 0, int? end = null)
{
    private const string Cure = "Correct the file, or save it again from the program that made it.";

    private readonly byte[] bytes = file.Bytes;
    private readonly int end = end ?? file.Bytes.Length;
    private readonly CancellationToken token = Cancellation.Token;

    public int Position { get; set; } = start;

    /// <summary>Where the last word or number began.</summary>
    public int Place { get; private set; } = start;

    /// <summary>Whether numbers are binary. Words are always text.</summary>
    public bool Binary { get; set; }

    public bool BigEndian { get; set; }

    public bool AtEnd => SkipBlanks() == end;

    public bool AtEndOfLine =>
        SkipBlanks() is var next
        && (next == end || bytes.AsSpan(Position..next).ContainsAny("\r\n"u8));

    public bool AtNumber => !AtEnd && bytes[SkipBlanks()] is >= (byte)'+' and <= (byte)'9';

    public ReadOnlySpan<byte> Rest => bytes.AsSpan(Position..end);

    public MeshException Error(string message) => file.Error(Place, message);

    public MeshException Damaged(string cause) => Error($"{cause} {Cure}");

    public MeshException Unexpected(string expected, ReadOnlySpan<byte> found) =>
        Damaged($"Expected {expected}, but found {MeshFile.Quote(found)}.");

    public MeshException Truncated(string expected) =>
        file.Error(
            end,
            $"The data end where {expected} should follow, so the file is truncated. Copy "
                + "or save it again."
        );

    public ReadOnlySpan<byte> Word(string expected)
    {
        int at = Place = SkipBlanks();
        if (at == end)
            throw Truncated(expected);

        // A comment may follow a number without a space, but a name may hold a '#'.
        byte stop = (byte)(bytes[at] <= '9' ? '#' : ' ');
        while (at < end && bytes[at] > ' ' && bytes[at] != stop)
            at++;
        Position = at;
        return bytes.AsSpan(Place..at);
    }

    /// <summary>The next word in capitals, or "" at the end.</summary>
    public string Keyword() =>
        AtEnd ? "" : Encoding.Latin1.GetString(Word("a keyword")).ToUpperInvariant();

    /// <summary>Passes the next word if it is this one, in any case.</summary>
    public bool Accept(string word)
    {
        var before = (Position, Place);
        bool found = !AtEnd && Ascii.EqualsIgnoreCase(Word(word), word);
        if (!found)
            (Position, Place) = before;
        return found;
    }

    public void Expect(string word)
    {
        var found = Word(word);
        if (!Ascii.EqualsIgnoreCase(found, word))
            throw Unexpected(word, found);
    }

    /// <summary>
    /// For formats without a closing word, where data left over mean that a count was too low.
    /// </summary>
    public void ExpectEnd()
    {
        if (!AtEnd)
            throw Unexpected("the end of the data that the header counts", Word("more data"));
    }

    /// <summary>Passes the next line that is not blank, and counts its words.</summary>
    public int CountWordsOfLine()
    {
        int count = 0;
        for (; count == 0 ? !AtEnd : !AtEndOfLine; count++)
            Word("a word");
        return count;
    }

    /// <summary>Passes the rest of the line with its end, and returns it without.</summary>
    public ReadOnlySpan<byte> RestOfLine()
    {
        var line = Rest.IndexOfAny("\r\n"u8) is >= 0 and var length ? Rest[..length] : Rest;
        Position += line.Length;
        Position += Rest.StartsWith("\r\n"u8) ? 2 : Math.Min(1, Rest.Length);
        return line;
    }

    public void Skip(long byteCount, string expected) =>
        Position +=
            byteCount >= 0 && byteCount <= end - Position
                ? (int)byteCount
                : throw Truncated(expected);

    /// <summary>The next number, which has the given type if it is binary.</summary>
    public double Number(string expected, NumberType type)
    {
        if (Binary)
        {
            Place = Position;
            Skip(type.Size, expected);
            return type.Read(bytes.AsSpan(Place), BigEndian);
        }

        var word = Word(expected);
        return TryParse(word, out double value)
            ? value
            : throw Unexpected(
                word.Contains((byte)',')
                    ? $"{expected}, with a decimal point and no commas"
                    : expected,
                word
            );
    }

    public double Real(string expected) => Number(expected, NumberType.Float64);

    public Point Point(int dimension = 3) => Point(dimension, NumberType.Float64);

    public Point Point(int dimension, NumberType type) =>
        new(
            Number("a coordinate", type),
            Number("a coordinate", type),
            dimension == 3 ? Number("a coordinate", type) : 0
        );

    public long Long(string expected, NumberType type) =>
        Number(expected, type) is var value && IsWhole(value, 1L << 53)
            ? (long)value
            : throw Damaged(Invariant($"Expected {expected}, a whole number, but found {value}."));

    public int Integer(string expected, int least = -int.MaxValue, int most = int.MaxValue) =>
        Integer(expected, NumberType.Int32, least, most);

    public int Integer(
        string expected,
        NumberType type,
        int least = -int.MaxValue,
        int most = int.MaxValue
    ) =>
        Long(expected, type) is var value && value >= least && value <= most
            ? (int)value
            : throw Damaged(
                Invariant($"Expected {expected}, from {least} to {most}, but found {value}.")
            );

    public int Count(string items, int numbersEach) => Count(items, numbersEach, NumberType.Int32);

    public int Count(string items, int numbersEach, NumberType type) =>
        CheckCount(Long($"the number of {items}", type), items, numbersEach);

    /// <summary>Refuses a header's count at once if the rest of the file cannot hold it.</summary>
    public int CheckCount(long count, string items, int numbersEach, int limit = InputLimits.Items)
    {
        token.ThrowIfCancellationRequested();
        if (count < 0)
            throw Damaged(Invariant($"The number of {items} is {count}."));
        if (count > limit)
            throw Error(InputLimits.Exceeded(count, items, numbersEach, limit));
        return count * numbersEach <= end - Position
            ? (int)count
            : throw Damaged(
                Invariant(
                    $"The header claims {count:N0} {items}, but {end - Position:N0} bytes follow: the file is truncated."
                )
            );
    }

    public static bool IsWhole(double value, long limit) =>
        Math.Abs(value) <= limit && value == Math.Floor(value);

    public static bool TryParse(ReadOnlySpan<byte> word, out double value)
    {
        if (Utf8Parser.TryParse(word, out long whole, out int used) && used == word.Length)
        {
            value = whole;
            return true;
        }

        return (Utf8Parser.TryParse(word, out value, out used) && used == word.Length)
            || TryParseUnusual(word, used, out value);
    }

    /// <summary>
    /// C's nan and inf, and Fortran's exponents: 1.5D+02, or 1.5-102 when there is no room for the
    /// letter.
    /// </summary>
    private static bool TryParseUnusual(
        ReadOnlySpan<byte> word,
        int mantissaLength,
        out double value
    )
    {
        var unsigned = word.TrimStart("+-"u8);
        double infinity = word is [(byte)'-', ..]
            ? double.NegativeInfinity
            : double.PositiveInfinity;
        value = Ascii.EqualsIgnoreCase(unsigned, "inf"u8) ? infinity : double.NaN;
        if (double.IsInfinity(value) || Ascii.EqualsIgnoreCase(unsigned, "nan"u8))
            return true;
        var exponent = word[mantissaLength..];
        if (exponent is [(byte)'D' or (byte)'d' or (byte)'Q' or (byte)'q', ..])
            exponent = exponent[1..];
        else if (exponent is not [(byte)'+' or (byte)'-', _, _, _] || !word.Contains((byte)'.'))
            return false;
        byte[] usual = [.. word[..mantissaLength], (byte)'e', .. exponent];
        return Utf8Parser.TryParse(usual, out value, out int used) && used == usual.Length;
    }

    private int SkipBlanks()
    {
        int at = Position;
        while (at < end)
        {
            if (bytes[at] <= ' ')
                at++;
            else if (bytes[at] == '#' || (bytes[at] == '/' && at + 1 < end && bytes[at + 1] == '/'))
                at = bytes.AsSpan(at..end).IndexOfAny("\r\n"u8) is >= 0 and var length
                    ? at + length
                    : end;
            else
                break;
        }

        return at;
    }
}
