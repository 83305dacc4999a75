using MixedFem.Estimators;
using MixedFem.Integration;
using MixedFem.Solvers;

namespace MixedFem.Goals;

/// <summary>
/// The enclosure of a goal on one mesh. Let s and t be the continuous potentials of the primal and the adjoint
/// solution, and d and e their mismatches with the fluxes. With the projection P on gradients, the goal is a known
/// centre, plus ½⟨(2P − 1)d, e⟩, plus products with the data terms. Since 2P − 1 is an isometry, the radius is
/// ½‖d‖‖e‖ + ‖d‖ osc′ + osc ‖e‖ + osc osc′.
/// </summary>
internal sealed class GoalBound
{
    /// <summary>What rounding may do to a sum, as a share of its terms' sizes.</summary>
    private const double RoundingShare = 1e-14;

    public GoalBound(Goal goal, EnergyBound primal, Estimate estimate, HybridOperator hybrid)
    {
        var solution = primal.Solution;
        var functional = goal.On(solution);
        var adjoint = new Solution(hybrid, new(functional.Adjoint(), solution.Element));
        var dual = new EnergyBound(adjoint);
        var centre =
            functional.Constant + InCells(solution, adjoint) + OnBoundary(solution, adjoint);
        bool adjointJumps = adjoint.Conforming.Obstacle is not null && adjoint.Data.Jumps.Count > 0;
        bool primalJumps =
            solution.Conforming.Obstacle is not null && solution.Data.Jumps.Count > 0;
        double[] errors = estimate.Squares;
        double[] weights =
        [
            .. dual.Indicators.Zip(functional.Remainder, (square, rest) =>
                Square(Math.Sqrt(square) + rest)
            ),
        ];
        double radius;
        if (adjointJumps || primalJumps || functional.Obstacle is not null)
        {
            // One of the two norms does not fall, but the error is made where both are large.
            Indicators = [.. errors.Zip(weights, (a, b) => Math.Sqrt(a * b))];
            radius = Indicators.Sum();
        }
        else
        {
            radius = Radius(primal, dual, functional.Remainder);
            Rounding =
                solution.Fields.Imbalance * Math.Sqrt(weights.Sum())
                + adjoint.Fields.Imbalance * estimate.Total;
            Indicators = new double[errors.Length];
            AddShares(Indicators, errors, radius / 2);
            AddShares(Indicators, weights, radius / 2);
        }

        Dense.AddScaled(Indicators, 1, functional.Doubt);
        Discretisation = radius + functional.Doubt.Sum();
        Size = centre.Size;
        Rounding += (RoundingShare + functional.Accuracy) * centre.Size;
        string name = Enclosure.Naming(goal.Name, solution.Mesh);
        if (primalJumps && adjointJumps && CommonJump(solution, adjoint) is { } place)
        {
            Enclosure = new(
                name,
                double.NegativeInfinity,
                double.PositiveInfinity,
                Infinite(place)
            );
            return;
        }

        string? obstacle = functional.Obstacle
            ?? estimate.WhyNotGuaranteed
            ?? (adjointJumps ? Touching(adjoint.Data.Jumps[0].Place) : adjoint.Conforming.Obstacle);
        Enclosure = new(
            name,
            centre.Value - Discretisation - Rounding,
            centre.Value + Discretisation + Rounding,
            obstacle
        )
        {
            Assumptions = estimate.Assumptions,
        };
    }

    public Enclosure Enclosure { get; }

    /// <summary>The part of the radius that refinement lowers.</summary>
    public double Discretisation { get; }

    /// <summary>Each cell's share of that.</summary>
    public double[] Indicators { get; }

    /// <summary>The rest of the radius.</summary>
    public double Rounding { get; }

    /// <summary>The size of the terms that add up to the goal.</summary>
    public double Size { get; }

    /// <summary>The liftings of the Dirichlet data are known only by their norms, and so have a share too.</summary>
    private static double Radius(EnergyBound primal, EnergyBound dual, double[] remainder)
    {
        double d = Math.Sqrt(primal.Mismatch);
        double e = Math.Sqrt(dual.Mismatch);
        double oscillation = Math.Sqrt(primal.Oscillation.Sum());
        double dualOscillation = Math.Sqrt(dual.Oscillation.Sum());
        double radius =
            d * e / 2 + d * dualOscillation + oscillation * e + oscillation * dualOscillation;

        // A remainder has one part against u − s and one against σ − σ_h.
        radius += Math.Sqrt(2 * Dense.Dot(remainder, remainder)) * (d + oscillation);
        double[] lifting = primal.Solution.Conforming.Lifting.Norms;
        double[] dualLifting = dual.Solution.Conforming.Lifting.Norms;
        for (int cell = 0; cell < lifting.Length; cell++)
        {
            double Against(EnergyBound other) =>
                Math.Sqrt(other.Distance[cell]) / 2 + Math.Sqrt(other.Oscillation[cell]);
            radius +=
                lifting[cell] * (Against(dual) + remainder[cell])
                + dualLifting[cell] * (Against(primal) + lifting[cell] / 2);
        }

        return radius;
    }

    private static void AddShares(double[] indicators, double[] squares, double total)
    {
        if (squares.Sum() is > 0 and var sum)
            Dense.AddScaled(indicators, total / sum, squares);
    }

    /// <summary>∫ f t + f′s − K(b − ∇s)·(b′ − ∇t) + ½ K d·e.</summary>
    private static Sum InCells(Solution primal, Solution adjoint)
    {
        var s = primal.Conforming.Field;
        var t = adjoint.Conforming.Field;

        [MethodImpl(Jit.Hot)]
        void Integrand(CellPoint x, Span<double> values)
        {
            var weight = adjoint.Data.BodyForce is { } force ? x.Value(force) : default;
            var drive = x.BodyForce - x.Gradient(s);
            var dualDrive = weight - x.Gradient(t);
            var flux = x.Value(primal.Flux);
            var d = drive - x.Resistivity * flux;
            var e = dualDrive - x.Resistivity * x.Value(adjoint.Flux);
            double sources = x.Source * x.Value(t);
            double dualSources = x.ValueOf(adjoint.Data.SourceOf(x.Cell)) * x.Value(s);
            double energy = drive.Dot(x.Conductivity * dualDrive);
            values[0] = sources + dualSources - energy + d.Dot(x.Conductivity * e) / 2;
            values[1] =
                Math.Abs(sources)
                + Math.Abs(dualSources)
                + Math.Abs(energy)
                + Math.Abs(weight.Dot(flux));
        }

        var integrals = primal.Integrals;
        Rule RuleOf(CellPoint x) =>
            integrals.Gauss(
                primal.Data.SourceOf(x.Cell).IsConstant && x.Material.IsConstant
                    ? integrals.Rules.Polynomial + 1
                    : integrals.Rules.InCell(x.Measure) + 2
            );
        double[][] sums = integrals.OverCells(2, Integrand, RuleOf);
        return new(AccurateSum(sums[0]), sums[1].Sum());
    }

    /// <summary>
    /// With the flux X that depends on u, which is σ_h·n on a Dirichlet facet and h w on a Robin facet, and the mismatch m:
    /// ∫ X′(a − s) + X(a′ − t) + h w w′ − q t − q′s − ½ h m m′.
    /// </summary>
    private static Sum OnBoundary(Solution primal, Solution adjoint)
    {
        void Integrand(FacetPoint e, Span<double> values)
        {
            var first = new Side(primal, e);
            var second = new Side(adjoint, e.For(adjoint.Data));
            double h = e.Condition!.CoefficientAt(e.Position);
            double exchange =
                h * (first.Excess * second.Excess - first.Mismatch * second.Mismatch / 2);
            values[0] = first.With(second) + second.With(first) + exchange;
            values[1] = first.SizeWith(second) + second.SizeWith(first) + Math.Abs(exchange);
        }

        double[][] sums = primal.Integrals.OverFacets(
            2,
            Integrand,
            primal.Data.BoundaryFacets,
            primal.Integrals.Rules.Polynomial + 2
        );
        return new(AccurateSum(sums[0]), sums[1].Sum());
    }

    /// <summary>In 3D two lines of jumps may cross, and the goal is infinite only if they share an edge.</summary>
    private static Point? CommonJump(Solution primal, Solution adjoint)
    {
        var mesh = primal.Mesh;
        var others = adjoint.Data.Jumps.Select(jump => jump.Place).Distinct().ToArray();
        return primal
            .Data.Jumps.Distinct()
            .Where(jump =>
                others.Any(other => (other - jump.Place).Length <= 1e-7 * mesh.Diameter(jump.Cell))
            )
            .GroupBy(jump => jump.Cell, jump => (Point?)jump.Place)
            .FirstOrDefault(places => places.Count() >= mesh.Dimension - 1)
            ?.First();
    }

    private static string Infinite(Point place) =>
        $"The Dirichlet data jump at {place}, so the flux next to that place is infinite, and so is this goal. "
        + "Make the data continuous, or put a flux condition between the two values.";

    private static string Touching(Point place) =>
        $"The flux is asked for up to {place}, where the Dirichlet boundary goes on, so it has no finite bound. "
        + "Enclose the flux through the touching parts together, or put a flux or Robin condition between them.";

    /// <summary>One solution at a point of the boundary.</summary>
    private readonly struct Side
    {
        private readonly double potential;
        private readonly double gap;
        private readonly double flux;
        private readonly double outflow;

        public Side(Solution solution, FacetPoint e)
        {
            var condition = e.Condition!;
            potential = e.Inside.Value(solution.Conforming.Field);
            gap = condition.PotentialAt(e.Position) - potential;
            outflow = condition.OutflowAt(e.Position, e.Normal);
            Excess = solution.Residuals.Excess(e);
            flux = condition.FixesPotential
                ? solution.Residuals.NormalFlux(e)
                : condition.CoefficientAt(e.Position) * Excess;
            Mismatch = condition.HasCoefficient ? solution.Conforming.Mismatch(solution, e) : 0;
        }

        public double Excess { get; }

        public double Mismatch { get; }

        public double With(Side other) => flux * other.gap - outflow * other.potential;

        public double SizeWith(Side other) =>
            Math.Abs(flux * other.gap)
            + (Math.Abs(flux) + Math.Abs(outflow)) * Math.Abs(other.potential);
    }
}
