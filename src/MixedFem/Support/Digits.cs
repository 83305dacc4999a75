using System.Globalization;

namespace MixedFem.Support;

/// <summary>
/// Numbers as text, rounded in one direction, so that a printed bound is still a bound.
/// </summary>
internal static class Digits
{
    public static string Down(double value, int digits) => Directed(value, digits, -1);

    public static string Up(double value, int digits) => Directed(value, digits, +1);

    private static string Directed(double value, int digits, int direction)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (!double.IsFinite(value))
            return value > 0 ? "∞" : "−∞";
        string nearest = value.ToString($"G{digits}", invariant);
        double rounded = double.Parse(nearest, invariant);
        if (direction * (rounded - value) >= 0)
            return nearest;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        return (rounded + direction * unit).ToString($"G{digits}", invariant);
    }
}
