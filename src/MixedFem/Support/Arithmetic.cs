global using static MixedFem.Support.Arithmetic;

namespace MixedFem.Support;

/// <summary>What formulas everywhere need.</summary>
internal static class Arithmetic
{
    public static double Square(double value) => value * value;

    /// <summary>
    /// Kahan's sum. A plain one of a million like terms is off in the eleventh digit, which an
    /// enclosure would show.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double AccurateSum(double[] terms)
    {
        double sum = 0;
        double lost = 0;
        foreach (double term in terms)
        {
            double corrected = term - lost;
            double next = sum + corrected;
            (sum, lost) = (next, next - sum - corrected);
        }

        return sum;
    }
}
