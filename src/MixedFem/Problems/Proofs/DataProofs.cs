using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// The proofs for a problem's data on a mesh of simplices. Each traces its functions when it is
/// first asked for.
/// </summary>
/// <param name="data">The problem on its mesh.</param>
/// <param name="degree">The element's k.</param>
/// <param name="primal">
/// For an adjoint problem, the proofs of the problem whose K it shares.
/// </param>
internal sealed partial class DataProofs(ProblemData data, int degree, DataProofs? primal)
{
    private readonly Mesh mesh = data.Mesh;
    private readonly RuleChoice rules = new(
        data.Mesh,
        degree,
        data.Problem.DataQuadrature,
        data.Problem.BoundaryQuadrature
    );

    /// <summary>
    /// Well below the relative error of the energy that the element can reach on so many cells.
    /// </summary>
    public double Accuracy { get; } =
        Math.Max(
            1e-22,
            (data.Mesh.Dimension == 3 ? 3e-3 : 1e-4)
                * Math.Pow(4, -degree)
                * Math.Pow(data.Mesh.CellCount, -(2.0 * degree + 2) / data.Mesh.Dimension)
        );

    /// <summary>f, for its means and its oscillation.</summary>
    public Proof Source => field ??= InCells("source", data.SourceOf, against: 0, extraPoints: 0);

    /// <summary>f, against a continuous potential.</summary>
    public Proof WeightedSource =>
        field ??= InCells("source", data.SourceOf, against: degree + 2, extraPoints: 1);

    /// <summary>f, for a paper's own terms, which what the rules miss must not change.</summary>
    public Proof ExactSource =>
        field ??= InCells("source", data.SourceOf, against: 0, extraPoints: 0, toRounding: true);

    /// <summary>K and K⁻¹, against the product of two fluxes.</summary>
    public Proof Conductivity => field ??= primal?.Conductivity ?? OfConductivity();

    /// <summary>c, against the product of two continuous potentials.</summary>
    public Proof Reaction => field ??= primal?.Reaction ?? OfReaction();

    /// <summary>Null unless the user gave a body force.</summary>
    public ProjectedForce? Force => field ??= data.HasBodyForce ? new(data, this, degree) : null;

    /// <summary>Bounds on the eigenvalues of K on a cell.</summary>
    [MethodImpl(Jit.HotInline)]
    public (double Lower, double Upper) Spectrum(int cell)
    {
        var material = data.MaterialOf(cell);
        if (material.Varying is not { } varying)
            return (material.SmallestAt(default), material.LargestAt(default));
        var miss = Conductivity.MissOf(cell);
        return (
            miss.Lower > 0
                ? miss.Lower
                : varying.LowerBound ?? data.TypicalConductivity(cell).SmallestEigenvalue,
            miss.Upper
        );
    }

    /// <summary>Bounds on c on a cell.</summary>
    public (double Lower, double Upper) ReactionRange(int cell) =>
        data.ReactionOf(cell) is { IsConstant: true, Constant: var c }
            ? (c, c)
            : (Math.Max(0, Reaction.MissOf(cell).Lower), Math.Max(0, Reaction.MissOf(cell).Upper));

    /// <summary>
    /// Functions whose integrals and whose distances from polynomials of a degree are needed.
    /// </summary>
    public Proof InCells(Tape tape, Datum[]?[] functions, int against)
    {
        var demand = new Demand(
            Math.Max(1e-17, Accuracy),
            rules.Polynomial + 1,
            cell => rules.InCell(cell.Measure),
            n => 2 * n - 1 - against
        )
        {
            ElementDegree = degree + 1,
            Stiffness = _ => 1,
        };
        return new(data, tape, functions, cell => Simplex.OfCell(mesh, cell), demand);
    }

    /// <summary>A function that is given cell by cell, against polynomials of a degree.</summary>
    public Proof InCells(
        string name,
        Func<int, ScalarData> functionOf,
        int against,
        int extraPoints,
        bool toRounding = false
    )
    {
        var tape = new Tape();
        bool isThreadSafe = true;
        var functions = ByItem(mesh.CellCount, functionOf, function =>
        {
            if (function.IsConstant || function.Field?.Degree <= degree + 2)
                return null;
            isThreadSafe &= function.IsThreadSafe;
            return [Datum.Of(name, function, tape)];
        });
        var demand = new Demand(
            toRounding ? 1e-17 : Math.Max(1e-17, against == 0 ? 10 * Accuracy : Accuracy),
            rules.Polynomial + extraPoints,
            cell => rules.InCell(cell.Measure),
            n => 2 * n - 1 - against
        )
        {
            ElementDegree = toRounding ? null : degree + 2,
            Length = toRounding ? 0 : 0.35 * Math.Pow(mesh.Straight.Measure, 1.0 / mesh.Dimension),
            Stiffness = cell => Math.Sqrt(data.TypicalConductivity(cell).SmallestEigenvalue),
        };

        return new(
            data,
            tape,
            functions,
            cell => Simplex.OfCell(mesh, cell),
            demand with
            {
                IsThreadSafe = isThreadSafe,
            }
        );
    }

    [MethodImpl(Jit.Hot)]
    public static Datum[]?[] ByItem<T>(
        int count,
        Func<int, T> givenOn,
        Func<T, Datum[]?> functionsOf
    )
        where T : class
    {
        Dictionary<T, Datum[]?> known = new(ReferenceEqualityComparer.Instance);
        var functions = new Datum[]?[count];
        T? last = null;
        for (int item = 0; item < count; item++)
        {
            var given = givenOn(item);
            if (ReferenceEquals(given, last))
                functions[item] = functions[item - 1];
            else if (!known.TryGetValue(given, out functions[item]))
                functions[item] = known[given] = functionsOf(given);
            last = given;
        }

        return functions;
    }

    private Proof OfReaction()
    {
        var tape = new Tape();
        var functions = ByItem(data.HasReaction ? mesh.CellCount : 0, data.ReactionOf, c =>
            c.IsConstant
                ? null
                :
                [
                    Datum.Of(Problems.Reaction.Name, c.On(tape), (p, _) =>
                        Problems.Reaction.At(c, p)
                    ),
                ]
        );
        var demand = new Demand(
            Math.Max(1e-17, Accuracy),
            degree + 4,
            cell => rules.InCell(cell.Measure),
            n => 2 * (n - degree) - 5
        )
        {
            InNorm = n => n - degree - 3,
            ElementDegree = degree + 1,
            Stiffness = _ => 1,
        };
        return new(data, tape, functions, cell => Simplex.OfCell(mesh, cell), demand);
    }

    private Proof OfConductivity()
    {
        var tape = new Tape();
        Dictionary<Material, Datum[]> folded = [];
        var unweighted = (data.Revolution?.CellsOnAxis ?? []).ToDictionary(
            cell => cell,
            cell =>
                mesh.MapOf(cell) is { } map
                    ? new Folding(map, 2).Conductivity(data.Given.Materials[cell])
                    : data.Given.Materials[cell]
        );
        Datum[] Functions(Material material)
        {
            // Curved cells of one material share their formulas, and differ in their samples.
            if (material.Given is not { } given)
                return Datum.Of(material, mesh.Dimension, tape);
            if (!folded.TryGetValue(given, out var shared))
                shared = folded[given] = Datum.Of(material, mesh.Dimension, tape);
            return
            [
                .. Datum
                    .Sampled(material)
                    .Zip(shared, (own, formulas) =>
                        own with
                        {
                            Enclose = formulas.Enclose,
                            EncloseSpectrum = formulas.EncloseSpectrum,
                        }
                    ),
            ];
        }

        var functions = ByItem(
            data.HasVaryingConductivity ? mesh.CellCount : 0,
            cell => unweighted.GetValueOrDefault(cell) ?? data.MaterialOf(cell),
            material => material.IsConstant && data.Revolution is null ? null : Functions(material)
        );
        int weightDegree = data.Revolution is null ? 0 : 1;
        var demand = new Demand(
            (mesh.Dimension == 2 ? 30 : 3) * Accuracy,
            rules.Polynomial,
            cell => rules.InCell(cell.Measure),
            n => 2 * (n - degree) - 3 - weightDegree
        )
        {
            ElementDegree = degree + 1,
        };
        var proof = new Proof(data, tape, functions, cell => Simplex.OfCell(mesh, cell), demand);
        foreach (int cell in unweighted.Keys)
        {
            var (direct, inverse) = new AxisCell(mesh, data.Revolution!, cell).Weighted(
                proof.MissOf(cell),
                proof.MissOf(cell, 1),
                degree + 1
            );
            proof.Replace(cell, 0, direct);
            proof.Replace(cell, 1, inverse);
        }

        return proof;
    }
}
