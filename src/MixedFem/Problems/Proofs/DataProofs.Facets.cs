using MixedFem.Integration;

namespace MixedFem.Problems;

// The proofs for the data of boundary conditions and contacts.
internal sealed partial class DataProofs
{
    // The functions of a boundary facet.
    public const int Potential = 0;
    public const int Outflow = 1;
    public const int Coefficient = 2;
    public const int Resistance = 3;

    /// <summary>
    /// g or a, q, h and 1/h, by the facet's place among those that have a condition.
    /// </summary>
    public Proof Boundary => field ??= OfBoundary();

    /// <summary>
    /// The range and the mean of h on each facet where it varies. The mean is positive unless h is
    /// zero, or so far below its values elsewhere that dividing by it could overflow.
    /// </summary>
    public static IEnumerable<(int Facet, (double Lower, double Mean, double Upper))> Coefficients(
        ProblemData data
    )
    {
        int[] facets = data.Conditions.Where(data.Conditions.Facets, condition =>
            condition.Coefficient is { IsConstant: false }
        );
        var tape = new Tape();
        var functions = ByItem(
            facets.Length,
            i => data.ConditionOf(facets[i]),
            condition =>
                [
                    Datum.Of("Robin coefficient", condition.Coefficient!.On(tape), (p, _) =>
                        condition.CoefficientAt(p)
                    ),
                ]
        );
        var proof = new Proof(
            data,
            tape,
            functions,
            i => Simplex.OfFacet(data.Mesh, facets[i]),
            new(1e-8, 6, _ => 0, n => 2 * n - 1)
        );
        double largest = facets.Select((_, i) => proof.MissOf(i).Upper).DefaultIfEmpty().Max();
        foreach (var (i, facet) in facets.Index())
        {
            var side = Simplex.OfFacet(data.Mesh, facet);
            var rule = proof.RuleOf(i)!;
            var miss = proof.MissOf(i);
            double mean = rule
                .Points.Zip(rule.Weights, (p, weight) =>
                    weight * data.ConditionOf(facet).CoefficientAt(side.Corners.At(p))
                )
                .Sum();
            mean = Math.Max(mean, 1e-3 * miss.Integral / side.Measure);
            yield return (
                facet,
                miss.Upper > 1e-40 * largest ? (miss.Lower, mean, miss.Upper) : default
            );
        }
    }

    /// <summary>A bound on h, or on 1/R, on a facet that has one.</summary>
    public double LargestCoefficient(int facet) =>
        data.ConditionOf(facet).Coefficient is { IsConstant: true } h
            ? h.Constant
            : Boundary.MissOf(data.BoundaryIndexOf(facet), Coefficient).Upper;

    private Proof OfBoundary()
    {
        var tape = new Tape();
        int[] facets = data.Conditions.Facets;
        var contacts = data
            .Conditions.Contacts.Select(data.ConditionOf)
            .ToHashSet(ReferenceEqualityComparer.Instance);
        Datum[] Functions(Condition condition)
        {
            var h = condition.Coefficient ?? ScalarData.Zero;
            string name = contacts.Contains(condition)
                ? "inverse of the contact resistance"
                : "Robin coefficient";
            return
            [
                Datum.Of(
                    condition.FixesPotential ? DirichletCondition.Quantity : "ambient value",
                    condition.Potential ?? ScalarData.Zero,
                    tape
                ),
                Datum.Of("normal flux", condition.OutflowOn(tape), (p, facet) =>
                    condition.OutflowAt(p, facet.FirstDirection)
                ),
                Datum.Of(name, h, tape),
                condition.DividesByCoefficient
                    ? Datum.Of(name, h.On(tape)?.Pow(-1), (p, _) =>
                        1 / condition.CoefficientAt(p)
                    ) with
                    {
                        IsRelative = true,
                    }
                    : Datum.Zero,
            ];
        }

        var functions = ByItem(
            facets.Length,
            index => data.ConditionOf(facets[index]),
            condition => condition.IsConstant ? null : Functions(condition)
        );
        return new(
            data,
            tape,
            functions,
            index => Simplex.OfFacet(mesh, facets[index]),
            OnBoundary()
        );
    }

    /// <summary>
    /// Facets are few, and get much accuracy. A large Robin coefficient needs it for the norm of
    /// the ambient value too.
    /// </summary>
    private Demand OnBoundary()
    {
        var varying = data
            .ExchangeFacets.Select(data.ConditionOf)
            .Where(condition => !condition.IsConstant)
            .ToArray();
        double accuracy = Math.Clamp(Accuracy, 1e-17, mesh.Dimension == 2 ? 1e-13 : 1e-8);
        int Usual(Simplex facet) => rules.OnBoundaryOf(facet.Cell);
        if (!varying.Any(condition => condition.Data.Any(function => !function.IsConstant)))
            return new(accuracy, degree + 4, Usual, n => 2 * n - 3 - degree);
        int share = varying.Any(condition => condition.Data.All(function => !function.IsConstant))
            ? 2
            : 1;
        return new(accuracy, degree + 7, Usual, n => (n - 1) / share)
        {
            InNorm = n => (n - 1) / share,
        };
    }

    /// <summary>
    /// For the gradient of Dirichlet data, whose norm is taken with a factor of degree 1.
    /// </summary>
    public Demand ForLifting(Func<Simplex, int> usual) =>
        new(0.1 * Math.Sqrt(Accuracy), degree + 4, usual, n => n - 2)
        {
            InNorm = n => n - 2,
            NeedsSquares = true,
        };
}
