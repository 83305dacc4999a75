namespace MixedFem;

/// <summary>Two numbers with an exact quantity between them.</summary>
public sealed record Enclosure
{
    // One text, so that equal enclosures compare as equal.
    private readonly string assumptions = "";

    internal Enclosure(string quantity, double lower, double upper, string? whyNotGuaranteed)
    {
        Quantity = quantity;
        bool overflows = double.IsNaN(lower) || double.IsNaN(upper);
        Lower = overflows ? double.NegativeInfinity : lower;
        Upper = overflows ? double.PositiveInfinity : upper;
        WhyNotGuaranteed = whyNotGuaranteed
            ?? (
                overflows
                    ? "The bounds overflow double precision. Choose units in which the data "
                        + "are nearer to 1."
                    : null
            );
    }

    /// <summary>What is enclosed, such as "energy".</summary>
    public string Quantity { get; internal init; }

    /// <summary>The lower bound.</summary>
    public double Lower { get; internal init; }

    /// <summary>The upper bound.</summary>
    public double Upper { get; internal init; }

    /// <summary>The distance between the bounds.</summary>
    public double Width => Upper - Lower;

    /// <summary>The mean of the bounds.</summary>
    public double Midpoint => (Lower + Upper) / 2;

    /// <summary>Whether the hypotheses of the bounds hold.</summary>
    public bool IsGuaranteed => WhyNotGuaranteed is null;

    /// <summary>
    /// Which hypothesis fails, and what would make it hold; null if the bounds are guaranteed.
    /// </summary>
    public string? WhyNotGuaranteed { get; }

    /// <summary>
    /// Why the bounds are further apart than was asked, and what would help; null if they are not.
    /// </summary>
    public string? WhyToleranceMissed { get; internal init; }

    /// <summary>
    /// What the guarantee takes on trust, as sentences, such as the warnings of the mesh. Empty
    /// where all is proved.
    /// </summary>
    public IReadOnlyList<string> Assumptions
    {
        get => assumptions.Split('\0', StringSplitOptions.RemoveEmptyEntries);
        internal init => assumptions = string.Join('\0', value);
    }

    /// <summary>Whether a value lies between the bounds.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <summary>
    /// The enclosure of a multiple of the quantity, such as a permeability from a conductance.
    /// </summary>
    /// <param name="factor">The factor.</param>
    /// <param name="quantity">The name of the multiple.</param>
    public Enclosure Scaled(double factor, string? quantity = null) =>
        new(
            quantity ?? Quantity,
            Math.Min(factor * Lower, factor * Upper),
            Math.Max(factor * Lower, factor * Upper),
            WhyNotGuaranteed
        )
        {
            WhyToleranceMissed = WhyToleranceMissed,
            Assumptions = Assumptions,
        };

    /// <summary>
    /// The quantity and its bounds, rounded outwards, with any missed tolerance and assumptions.
    /// </summary>
    public override string ToString()
    {
        double needed = 2 + Math.Log10(Math.Abs(Midpoint) / Width);
        int digits = needed > 12 && Width > 0 ? (int)Math.Min(17, needed) : 12;
        string verdict = IsGuaranteed ? "guaranteed" : "not guaranteed";
        string lower = Digits.Down(Lower, digits);
        string upper = Digits.Up(Upper, digits);
        string remarks = string.Join(' ', Assumptions.Prepend(WhyToleranceMissed).OfType<string>());
        return $"{lower} ≤ {Quantity} ≤ {upper} ({verdict}){(remarks == "" ? "" : ". ")}{remarks}";
    }

    /// <summary>
    /// What it has in common with an earlier enclosure that assumes no more. Two that miss each
    /// other by rounding leave it as it is.
    /// </summary>
    internal Enclosure NarrowedBy(Enclosure? earlier) =>
        IsGuaranteed
        && earlier is { IsGuaranteed: true }
        && !earlier.Assumptions.Except(Assumptions).Any()
        && earlier.Lower <= Upper
        && Lower <= earlier.Upper
            ? this with
            {
                Lower = Math.Max(Lower, earlier.Lower),
                Upper = Math.Min(Upper, earlier.Upper),
            }
            : this;

    /// <summary>
    /// Where chords stand for curves the bounds hold for the mesh's polygon, and may well miss the
    /// value for the true shape.
    /// </summary>
    internal static string Naming(string quantity, Mesh mesh) =>
        mesh.HasChordsForCurves ? $"{quantity} of the meshed shape" : quantity;
}
