namespace MixedFem.Tests;

internal static class Proved
{
    /// <summary>
    /// The answer meets its tolerance with a guarantee, and holds each value, as far as that is
    /// known.
    /// </summary>
    public static void Holds(Answer answer, double[] values, double accuracy = 0)
    {
        Assert.True(answer.ReachedTolerance, answer.ToString());
        Assert.Equal(values.Length, answer.Enclosures.Count);
        foreach (var (bounds, value) in answer.Enclosures.Zip(values))
        {
            Assert.True(bounds.IsGuaranteed, bounds.WhyNotGuaranteed);
            Assert.InRange(value, bounds.Lower - accuracy, bounds.Upper + accuracy);
        }
    }

    public static void Refuses(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(action).Message);
}
