namespace MixedFem.Problems;

/// <summary>
/// The conductivity of a cell, with what follows from it worked out once where it is constant.
/// </summary>
internal sealed class Material
{
    private readonly SymmetricTensor tensor;
    private readonly SymmetricTensor inverse;
    private readonly double smallest;
    private readonly double largest;
    private readonly int dimension;

    public Material(SymmetricTensor constant, int dimension)
    {
        this.dimension = dimension;
        tensor = CheckedDimension(constant);
        inverse = tensor.Inverse;
        smallest = tensor.SmallestEigenvalue;
        largest = tensor.LargestEigenvalue;
    }

    public Material(ConductivityData varying, int dimension)
    {
        Varying = varying;
        this.dimension = dimension;
    }

    /// <summary>Null where the conductivity is constant.</summary>
    public ConductivityData? Varying { get; }

    public bool IsConstant => Varying is null;

    /// <summary>K⁻¹, where it is constant.</summary>
    public ref readonly SymmetricTensor ConstantInverse => ref inverse;

    /// <summary>In a curved cell, the material that this one is folded from.</summary>
    public Material? Given { get; init; }

    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor At(Point p) => Varying is null ? tensor : Sample(Varying, p);

    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor InverseAt(Point p) =>
        Varying is null ? inverse : Sample(Varying, p).Inverse;

    [MethodImpl(Jit.HotInline)]
    public double SmallestAt(Point p) =>
        Varying is null ? smallest : Sample(Varying, p).SmallestEigenvalue;

    [MethodImpl(Jit.HotInline)]
    public double LargestAt(Point p) =>
        Varying is null ? largest : Sample(Varying, p).LargestEigenvalue;

    /// <summary>
    /// Whether a varying conductivity may have this value. Where not, <see cref="At"/> says why.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public bool Admits(in SymmetricTensor value) =>
        (value.Dimension == 0 || value.Dimension == dimension)
        && value.IsPositiveDefinite
        && !(Varying!.LowerBound is double bound && value.SmallestEigenvalue < bound);

    /// <summary>The formulas of the nine entries; null for plain code.</summary>
    public Formula[]? Entries(Tape tape) =>
        Varying is null
            ? Array.ConvertAll(((JetTensor)tensor).Entries, entry => tape.Constant(entry.Value))
            : Varying.Trace?.Invoke(tape);

    [MethodImpl(Jit.Hot)]
    private SymmetricTensor Sample(ConductivityData data, Point p)
    {
        var value = CheckedDimension(data.Function!(p));
        if (Given is null && !value.IsPositiveDefinite)
            ConductivityData.Checked(value, $" at {p}");
        if (data.LowerBound is not double bound || value.SmallestEigenvalue >= bound * (1 - 1e-12))
            return value;
        throw new ArgumentException(
            Invariant($"The conductivity has the eigenvalue {value.SmallestEigenvalue:G6} at {p}, ")
                + Invariant($"below its lowerBound of {bound:G6}. Lower that bound.")
        );
    }

    private SymmetricTensor CheckedDimension(SymmetricTensor value) =>
        value.Dimension == 0 || value.Dimension == dimension
            ? value
            : throw new ArgumentException(
                $"The conductivity {value} is a {value.Dimension}D tensor, and the mesh is "
                    + $"{dimension}D. "
                    + $"Give {(dimension == 2 ? "xx, xy and yy" : "all six entries")}."
            );
}
