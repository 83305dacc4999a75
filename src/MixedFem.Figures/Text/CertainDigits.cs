using System.Globalization;

namespace MixedFem;

/// <summary>Two bounds as the digits that they share, and the digits after those.</summary>
/// <param name="Shared">With the sign.</param>
/// <param name="Lower">How the lower bound goes on.</param>
/// <param name="Upper">How the upper bound goes on.</param>
/// <param name="Power">The power of ten, if any.</param>
internal sealed record CertainDigits(string Shared, string Lower, string Upper, string Power)
{
    /// <summary>Null where not even the first digit is certain.</summary>
    public static CertainDigits? Of(double lower, double upper)
    {
        if (!(lower * upper > 0 && double.IsFinite(upper - lower)))
            return null;
        int digits = lower == upper ? 15 : Numbers.DigitsToSeparate(lower, upper);
        int exponent = Numbers.Exponent(Math.Max(Math.Abs(lower), Math.Abs(upper)));
        int shift = exponent is >= -3 and < 6 && exponent < digits ? 0 : exponent;
        string power = shift == 0 ? "" : $"×10{Typography.Superscript(shift)}";
        int decimals = digits - 1 - exponent + shift;

        // In decimals the scaling and the rounding outwards are exact.
        decimal Scaled(double bound)
        {
            var (mantissa, own) = Numbers.SplitExponent(
                bound.ToString("e16", CultureInfo.InvariantCulture)
            );
            return decimal.Parse(
                Invariant($"{mantissa}e{Math.Max(-25, own!.Value - shift)}"),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            );
        }

        string Text(double bound, int places, MidpointRounding rounding) =>
            decimal.Round(Scaled(bound), places, rounding)
                .ToString($"F{places}", CultureInfo.InvariantCulture)
                .Replace('-', '−');
        string low = Text(lower, decimals, MidpointRounding.ToNegativeInfinity);
        string high = Text(upper, decimals, MidpointRounding.ToPositiveInfinity);
        int shared = low.Length == high.Length ? low.AsSpan().CommonPrefixLength(high) : 0;

        // 0.4999998 and 0.5000001 share few digits, but round to the same number.
        for (
            int places = decimals;
            places >= 0 && decimals - places + 2 <= high.Length - shared - 1;
            places--
        )
        {
            string rounded = Text(upper, places, MidpointRounding.ToEven);
            if (
                rounded == Text(lower, places, MidpointRounding.ToEven)
                && rounded.AsSpan().ContainsAnyInRange('1', '9')
            )
                return new(rounded + power, "when rounded", "when rounded", "");
        }

        return low.AsSpan(0, shared).ContainsAnyInRange('1', '9')
            ? new(low[..shared], low[shared..], high[shared..], power)
            : null;
    }
}
