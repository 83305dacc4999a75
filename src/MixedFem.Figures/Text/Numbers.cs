using System.Collections;
using System.Globalization;

namespace MixedFem;

/// <summary>Writes numbers in the same way in every locale.</summary>
internal static class Numbers
{
    public const string Scientific = "0.000e+00";

    /// <summary>Reads a user's sequence of any numeric type. A null becomes NaN.</summary>
    public static double[] From(IEnumerable values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        return values is IEnumerable<double> doubles
            ? [.. doubles]
            :
            [
                .. values
                    .Cast<object?>()
                    .Select(value =>
                        value is null
                            ? double.NaN
                            : From(value)
                                ?? throw new ArgumentException(
                                    $"\"{value}\" is not a number.",
                                    name
                                )
                    ),
            ];
    }

    public static double? From(object value) =>
        value
            is double
                or float
                or decimal
                or int
                or long
                or short
                or byte
                or uint
                or ulong
                or ushort
                or sbyte
            ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>
    /// As a .NET format says, but with two digits in an exponent, ∞ for infinity and nothing for
    /// NaN.
    /// </summary>
    public static string Format(double value, string format)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? ""
                : value > 0 ? "∞"
                : "-∞";
        string text = value.ToString(format, CultureInfo.InvariantCulture);
        if (text.StartsWith('-') && !text.AsSpan().ContainsAnyInRange('1', '9'))
            text = text[1..];
        return SplitExponent(text) is (var mantissa, { } exponent)
            ? Invariant($"{mantissa}e{exponent:+00;-00}")
            : text;
    }

    /// <summary>"1.5e-03" gives 1.5 and −3.</summary>
    public static (string Mantissa, int? Exponent) SplitExponent(string text) =>
        text.AsSpan().IndexOfAny('e', 'E') is > 0 and var e
        && int.TryParse(text.AsSpan(e + 1), CultureInfo.InvariantCulture, out int exponent)
            ? (text[..e], exponent)
            : (text, null);

    /// <summary>
    /// One format for a whole column, so that its digits line up and its smallest entry keeps that
    /// many.
    /// </summary>
    public static string FormatFor(IEnumerable<double> values, int digits = 4)
    {
        double[] sizes =
        [
            .. values.Where(value => double.IsFinite(value) && value != 0).Select(Math.Abs),
        ];
        if (sizes.All(size => double.IsInteger(size) && size < 1e10))
            return "N0";
        return sizes.Min() >= 0.1 && sizes.Max() < 1e4
            ? Invariant($"F{Math.Max(0, digits - 1 - Exponent(sizes.Min()))}")
            : Digits(digits);
    }

    public static int Exponent(double value) =>
        value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-13);

    public static string Count(long count) => Invariant($"{count:N0}");

    public static string Count(long count, string noun) =>
        $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>For a sentence: 0.01234 or 1.234×10⁻⁵.</summary>
    public static string Short(double value, int digits = 4)
    {
        if (value == 0 || !double.IsFinite(value))
            return double.IsNaN(value) ? "not a number" : Typeset(Format(value, "0"));
        int exponent = Exponent(value);
        return Typeset(
            Format(
                value,
                exponent >= -3 && exponent < digits
                    ? Invariant($"F{digits - 1 - exponent}")
                    : Digits(digits)
            )
        );
    }

    public static string Percent(double share) => Short(100 * share, 3) + "%";

    /// <summary>The scientific format with that many significant digits.</summary>
    public static string Digits(int digits) => Invariant($"e{digits - 1}");

    /// <summary>With a true minus sign and a raised exponent.</summary>
    public static string Typeset(string text) =>
        (
            SplitExponent(text) switch
            {
                ("1" or "-1", { } exponent) and var (mantissa, _) =>
                    $"{mantissa}0{Typography.Superscript(exponent)}",
                (var mantissa, { } exponent) => $"{mantissa}×10{Typography.Superscript(exponent)}",
                _ => text,
            }
        ).Replace('-', '−');

    /// <summary>
    /// Rounds up (+1) or down (−1) to significant digits, so that a printed bound is still one. 0
    /// is the nearest.
    /// </summary>
    public static double RoundOutwards(double value, int direction, int digits = 4)
    {
        if (value == 0 || !double.IsFinite(value))
            return value;
        double nearest = double.Parse(Format(value, Digits(digits)), CultureInfo.InvariantCulture);
        return direction * (nearest - value) >= 0
            ? nearest
            : nearest + direction * Math.Pow(10, Exponent(value) - digits + 1);
    }

    /// <summary>
    /// Enough significant digits to show two of the gap between the ends of an interval.
    /// </summary>
    public static int DigitsToSeparate(double lower, double upper) =>
        upper > lower && double.IsFinite(upper - lower)
            ? Math.Clamp(
                Exponent(Math.Max(Math.Abs(lower), Math.Abs(upper))) - Exponent(upper - lower) + 2,
                4,
                15
            )
            : 4;
}
