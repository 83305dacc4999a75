namespace MixedFem.Problems;

/// <summary>
/// A contact R σ·n = [u] is a Robin condition on the jump of u, with h = 1/R and a = 0.
/// </summary>
internal static class Contact
{
    private const string Name = "contact resistance";

    /// <summary>Null for a perfect contact.</summary>
    public static Condition? Of(ScalarData resistance) =>
        resistance.IsZero ? null : new RobinCondition(Conductance(resistance), ScalarData.Zero);

    public static string NotPositive(double resistance, string place) =>
        Invariant(
            $"The {Name} is {resistance:G6}{place}. Give a positive one, and none where the contact is perfect."
        );

    private static ScalarData Conductance(ScalarData resistance) =>
        resistance.IsConstant
            ? ScalarData.Of(1 / resistance.Constant)
            : resistance with
            {
                Function = p =>
                    resistance.At(p, Name) is var r && r > 0
                        ? 1 / r
                        : throw new ArgumentException(NotPositive(r, $" at {p}")),
                WithGradient = null,
                Trace = tape => resistance.On(tape)?.Pow(-1),
            };
}
