using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// The problem in 2D whose solution is u. The flux, the source and the Dirichlet data follow
    /// exactly.
    /// </summary>
    /// <exception cref="ArgumentException">The conductivity is not positive definite.</exception>
    public static Problem Manufactured(Func<Jet, Jet, Jet> u, double conductivity = 1) =>
        Manufactured(u, SymmetricTensor.Isotropic(conductivity));

    /// <inheritdoc cref="Manufactured(Func{Jet, Jet, Jet}, double)"/>
    public static Problem Manufactured(Func<Jet, Jet, Jet> u, SymmetricTensor conductivity) =>
        Differentiated(Jet.OfPoint(u), 2, conductivity);

    /// <summary>
    /// The problem in 2D whose solution is u, with a varying K.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    public static Problem Manufactured(
        Func<Jet, Jet, Jet> u,
        Func<Jet, Jet, Jet> conductivity,
        double? lowerBound = null
    ) => Differentiated(Jet.OfPoint(u), 2, Isotropic(Jet.OfPoint(conductivity)), lowerBound);

    /// <inheritdoc cref="Manufactured(Func{Jet, Jet, Jet}, Func{Jet, Jet, Jet}, double?)"/>
    public static Problem Manufactured(
        Func<Jet, Jet, Jet> u,
        Func<Jet, Jet, JetTensor> conductivity,
        double? lowerBound = null
    ) => Differentiated(Jet.OfPoint(u), 2, Jet.OfPoint(conductivity), lowerBound);

    /// <summary>
    /// The problem in 3D whose solution is u. The flux, the source and the Dirichlet data follow
    /// exactly.
    /// </summary>
    /// <exception cref="ArgumentException">The conductivity is not positive definite.</exception>
    public static Problem Manufactured(Func<Jet, Jet, Jet, Jet> u, double conductivity = 1) =>
        Manufactured(u, SymmetricTensor.Isotropic(conductivity));

    /// <inheritdoc cref="Manufactured(Func{Jet, Jet, Jet, Jet}, double)"/>
    public static Problem Manufactured(Func<Jet, Jet, Jet, Jet> u, SymmetricTensor conductivity) =>
        Differentiated(Jet.OfPoint(u), 3, conductivity);

    /// <summary>
    /// The problem in 3D whose solution is u, with a varying K.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    public static Problem Manufactured(
        Func<Jet, Jet, Jet, Jet> u,
        Func<Jet, Jet, Jet, Jet> conductivity,
        double? lowerBound = null
    ) => Differentiated(Jet.OfPoint(u), 3, Isotropic(Jet.OfPoint(conductivity)), lowerBound);

    /// <inheritdoc cref="Manufactured(Func{Jet, Jet, Jet, Jet}, Func{Jet, Jet, Jet, Jet}, double?)"/>
    public static Problem Manufactured(
        Func<Jet, Jet, Jet, Jet> u,
        Func<Jet, Jet, Jet, JetTensor> conductivity,
        double? lowerBound = null
    ) => Differentiated(Jet.OfPoint(u), 3, Jet.OfPoint(conductivity), lowerBound);

    /// <summary>
    /// The problem with a known solution, written as plain functions. Nothing is differentiated, so
    /// it is for the caller to see that σ = −K∇u and f = div σ.
    /// </summary>
    /// <param name="u">The potential, which also gives the Dirichlet data.</param>
    /// <param name="flux">σ = −K∇u.</param>
    /// <param name="source">f = div σ.</param>
    /// <param name="conductivity">K, if it is not 1.</param>
    /// <exception cref="ArgumentException">The conductivity is not positive definite.</exception>
    public static Problem Manufactured(
        Func<Point, double> u,
        Func<Point, Vector> flux,
        Func<Point, double> source,
        SymmetricTensor? conductivity = null
    )
    {
        ArgumentNullException.ThrowIfNull(flux);
        var k = conductivity ?? SymmetricTensor.Isotropic(1);
        var inverse = k.Inverse;
        var potential = ScalarData.Of(u) with { WithGradient = p => (u(p), -(inverse * flux(p))) };
        return new Problem()
            .WithConductivity(k)
            .WithSource(source)
            .Solved(new(potential, p => new(u(p), flux(p), source(p))));
    }

    /// <summary>The exact potential of a manufactured problem.</summary>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public double ExactPotential(Point point) => Known.PotentialAt(point);

    /// <summary>The exact flux of a manufactured problem.</summary>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public Vector ExactFlux(Point point) => Known.Flux(point);

    /// <summary>
    /// Switches boundary parts of a manufactured problem to the normal flux of its exact solution.
    /// </summary>
    /// <param name="boundaries">
    /// The parts. With none, it is the boundary outside the named conditions.
    /// </param>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public Problem WithExactNormalFlux(params PartName[] boundaries) =>
        WithExact(boundaries, FluxCondition.Of);

    /// <summary>
    /// Switches boundary parts of a manufactured problem back to the potential of its exact
    /// solution.
    /// </summary>
    /// <param name="boundaries">
    /// The parts. With none, it is the boundary outside the named conditions.
    /// </param>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public Problem WithExactDirichlet(params PartName[] boundaries) =>
        WithExact(boundaries, exact => new DirichletCondition(exact.Potential) { IsExact = true });

    /// <summary>This problem with its exact solution, which becomes the Dirichlet data.</summary>
    internal Problem Solved(ExactSolution exact)
    {
        exact = exact with
        {
            Potential = exact.Potential with { Description = "from the exact solution" },
        };
        return Copy(problem => problem.Exact = exact).WithExactDirichlet();
    }

    private ExactSolution Known =>
        Exact
        ?? throw new InvalidOperationException(
            "This problem has no exact solution. Start from Problem.Manufactured."
        );

    private Problem WithExact(PartName[] boundaries, Func<ExactSolution, Condition> conditionOf)
    {
        var condition = conditionOf(Known);
        return boundaries is []
            ? With(null, condition)
            : boundaries.Aggregate(this, (problem, part) => problem.With(part, condition));
    }

    private static Func<Point, JetTensor> Isotropic(Func<Point, Jet> conductivity) =>
        p => new(conductivity(p));

    private static Problem Differentiated(
        Func<Point, Jet> u,
        int dimension,
        SymmetricTensor conductivity
    ) =>
        Differentiated(u, dimension, ConductivityData.Of(conductivity), [MethodImpl(Jit.Hot)] (p) =>
            ExactSolution.Differentiate(u(p), conductivity, default)
        );

    private static Problem Differentiated(
        Func<Point, Jet> u,
        int dimension,
        Func<Point, JetTensor> conductivity,
        double? lowerBound
    ) => Differentiated(u, dimension, ConductivityData.Of(conductivity, dimension, lowerBound), p =>
        {
            var k = conductivity(p);
            return ExactSolution.Differentiate(u(p), k.Value, k.Divergence);
        });

    private static Problem Differentiated(
        Func<Point, Jet> u,
        int dimension,
        ConductivityData conductivity,
        Func<Point, ExactValues> values
    )
    {
        // At a boundary vertex a formula such as r² log r has only its limit.
        [MethodImpl(Jit.Hot)]
        double Potential(Point p) =>
            u(p).Value is var value && !double.IsNaN(value)
                ? value
                : u(
                    p + (1e-100 + 1e-15 * p.FromOrigin.Length) * new Vector(1, 1, dimension - 2)
                ).Value;

        Formula[]? Write(Tape tape)
        {
            var entries = conductivity.Constant is { } constant
                ? Array.ConvertAll(((JetTensor)constant).Entries, entry =>
                    tape.Constant(entry.Value)
                )
                : conductivity.Trace!(tape);
            if (entries is null || Tracer.Trace(tape, u) is not { } formula)
                return null;
            Formula[][] rows =
            [
                .. entries.Chunk(3).Take(dimension).Select(row => row[..dimension]),
            ];
            return [Harmonics.Source(formula, rows), .. Harmonics.Flux(formula, rows)];
        }

        Formula[]? Trace(Tape tape) => tape.Once(values, () => Write(tape));
        var potential = ScalarData.Of(u, dimension) with { Function = Potential };
        var source = new ScalarData("from the exact solution")
        {
            Dimension = dimension,
            Function = [MethodImpl(Jit.Hot)] (p) => values(p).Source,
            Trace = tape => Trace(tape)?[0],
        };
        return new Problem()
            .With(null, conductivity)
            .With(null, source)
            .Solved(new(potential, values) { Trace = Trace });
    }
}
