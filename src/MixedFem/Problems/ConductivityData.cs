using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>A conductivity as the user gave it: constant, a function, or values by cell.</summary>
internal sealed record ConductivityData(string Description) : Data(Description)
{
    private const string LeaveOut =
        " Leave out the cells that do not conduct: mesh.Where(\"K\", "
        + "k => k > 0) with a cell array, "
        + "mesh.Where(p => …), or a negative label in Mesh.FromVoxels. "
        + "Then seal the new walls with WithNormalFlux(0).";

    public SymmetricTensor? Constant { get; init; }

    public Func<Point, SymmetricTensor>? Function { get; init; }

    /// <summary>
    /// For a mesh, the value on each cell. Where it is null, <see cref="Function"/> holds.
    /// </summary>
    public Func<Mesh, Func<int, SymmetricTensor?>>? ByCell { get; init; }

    /// <summary>The user's promise that no eigenvalue of the function is smaller.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Writes the formulas of the nine entries; null for plain code.</summary>
    public Func<Tape, Formula[]?>? Trace { get; init; }

    /// <summary>
    /// Why no bound is guaranteed where the function holds, and the cure; null if nothing is in the
    /// way.
    /// </summary>
    public string? Obstacle { get; init; }

    public static ConductivityData Of(double value) => Of(SymmetricTensor.Isotropic(value));

    public static ConductivityData Of(SymmetricTensor value) =>
        new(value.ToString()) { Constant = Checked(value, ""), Dimension = value.Dimension };

    public static ConductivityData Of(Func<Point, double> function, double? lowerBound)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Of(p => SymmetricTensor.Isotropic(function(p)), lowerBound);
    }

    public static ConductivityData Of(
        Func<Point, Jet> function,
        int dimension,
        double? lowerBound
    ) => Of(p => new JetTensor(function(p)), dimension, lowerBound);

    public static ConductivityData Of(
        Func<Point, JetTensor> function,
        int dimension,
        double? lowerBound
    ) =>
        Of(p => function(p).Value, lowerBound) with
        {
            Description = FunctionOf(dimension),
            Dimension = dimension,
            IsThreadSafe = true,
            Trace = tape => Tracer.Trace(tape, function, () => function(Tracer.Anywhere).Entries),
            ByCell = mesh => ConstantOn(mesh, function, lowerBound),
        };

    public static ConductivityData Of(Func<Point, SymmetricTensor> function, double? lowerBound)
    {
        ArgumentNullException.ThrowIfNull(function);
        if (lowerBound is double bound && !(bound > 0 && double.IsFinite(bound)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(lowerBound),
                Invariant($"The lower bound is {bound}. It must be above 0.")
            );
        }

        return new("a function of p")
        {
            Function = function,
            LowerBound = lowerBound,
            IsThreadSafe = false,
        };
    }

    public static SymmetricTensor Checked(SymmetricTensor value, string place) =>
        value.IsPositiveDefinite
            ? value
            : throw new ArgumentException(
                $"The conductivity is {value}{place}, which is not finite and positive definite. "
                    + "Give a number above 0, or a tensor whose eigenvalues are all above 0."
                    + (value.XX == 0 || value.YY == 0 ? LeaveOut : "")
            );

    /// <summary>
    /// The value of a function such as <c>x &lt; 0.5 ? 1 : 10</c> on each simplex that no branch
    /// cuts.
    /// </summary>
    private static Func<int, SymmetricTensor?> ConstantOn(
        Mesh mesh,
        Func<Point, JetTensor> function,
        double? lowerBound
    )
    {
        var tape = new Tape();
        if (
            !mesh.IsSimplicial
            || Tracer.Trace(tape, function, () => function(Tracer.Anywhere).Entries)
                is not { } entries
        )
            return _ => null;

        if (!tape.HasBranches && !entries.All(entry => entry.IsConstant))
            return _ => null;
        var site = new Site(tape, mesh);
        return cell =>
        {
            var simplex = Simplex.OfCell(mesh, cell);
            site.MoveTo(simplex);
            return
                entries.All(entry => site.Of(entry).Degree == 0)
                && function(simplex.Centroid).Value is { IsPositiveDefinite: true } value
                && !(value.SmallestEigenvalue < lowerBound)
                ? value
                : null;
        };
    }
}
