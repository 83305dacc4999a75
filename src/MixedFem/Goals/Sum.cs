namespace MixedFem.Goals;

/// <summary>
/// A sum, with the sum of its terms' sizes, in proportion to which it is rounded.
/// </summary>
internal readonly record struct Sum(double Value, double Size)
{
    public static Sum Of(double[] terms) => new(AccurateSum(terms), terms.Sum(Math.Abs));

    public static Sum operator +(Sum a, Sum b) => new(a.Value + b.Value, a.Size + b.Size);
}
