using MixedFem.Integrands;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// The middle of a goal's enclosure, from the primal and the adjoint solution. What its rules may
/// miss joins the functional's doubt.
/// </summary>
/// <param name="functional">The goal.</param>
/// <param name="adjoint">The adjoint solution.</param>
/// <param name="source">Its source f′, if it has one.</param>
internal sealed class Centre(Functional functional, Solution adjoint, ScalarField? source)
{
    private readonly Solution primal = functional.Primal;
    private readonly Integrals integrals = functional.Primal.Integrals;

    public Sum Value() =>
        functional.Constant + InCells() + OfReaction() + OfSource() + OnBoundary();

    private static Sum Total(double[][] sums) => new(AccurateSum(sums[0]), sums[1].Sum());

    /// <summary>∫ f′s − K(b − ∇s)·(b′ − ∇t) + ½ K d·e.</summary>
    private Sum InCells()
    {
        var s = primal.Conforming.Field;
        var t = adjoint.Conforming.Field;

        [MethodImpl(Jit.Hot)]
        void Integrand(CellPoint x, Span<double> values)
        {
            var k = x.Conductivity;
            var resistivity = x.Resistivity;
            var weight = adjoint.Data.BodyForce is { } force ? x.Value(force) : default;
            var drive = x.ProjectedForce - x.Gradient(s);
            var dualDrive = weight - x.Gradient(t);
            var flux = x.Value(primal.Flux);
            var d = drive - resistivity * flux;
            var e = dualDrive - resistivity * x.Value(adjoint.Flux);
            double energy = drive.Dot(k * dualDrive);
            values[0] = d.Dot(k * e) / 2 - energy;

            values[1] = k.Quadratic(drive);
            values[2] = k.Quadratic(dualDrive);
            values[3] = k.Quadratic(x.ProjectedForce);
            values[4] = k.Quadratic(weight);
            values[5] = weight == default ? 0 : resistivity.Quadratic(flux);
        }

        for (
            int cell = 0;
            cell < primal.Mesh.CellCount && integrals.Proofs.Force is { } projected;
            cell++
        )
            functional.Doubt[cell] += projected.Miss(cell) * adjoint.Flux.Largest(cell);
        double[][] sums = integrals.OverCells(6, Integrand, integrals.ForProducts());

        // Rounding follows the lengths of the fields, also where they are orthogonal or cancel.
        double size = Loops.Sum(primal.Mesh.CellCount, cell =>
        {
            double Norm(int field) => Math.Sqrt(Math.Abs(sums[field][cell]));
            return Norm(2) * (Norm(1) + Norm(3)) + Norm(4) * (Norm(5) + Norm(1) + 1e-14 * Norm(3));
        });
        return new Sum(AccurateSum(sums[0]), size)
            + (source is null ? default : Product(source, s));
    }

    /// <summary>∫ ½ c (u_h − s)(z_h − t) − c s t.</summary>
    private Sum OfReaction()
    {
        if (!primal.Data.HasReaction)
            return default;
        var s = primal.Conforming.Field;
        var t = adjoint.Conforming.Field;
        var proof = integrals.Proofs.Reaction;
        for (int cell = 0; cell < primal.Mesh.CellCount && !proof.IsEmpty; cell++)
            functional.Doubt[cell] +=
                proof.MissOf(cell).Integral * s.Largest(cell) * t.Largest(cell);
        return Sum.Of(
            integrals.AgainstReaction(x =>
                (x.Value(primal.Potential) - x.Value(s))
                    * (x.Value(adjoint.Potential) - x.Value(t))
                    / 2
                - x.Value(s) * x.Value(t)
            )
        );
    }

    /// <summary>The integral of two fields, in whose orthonormal basis it is a sum.</summary>
    private Sum Product(ScalarField lower, ScalarField higher) =>
        Sum.Of([
            .. Enumerable
                .Range(0, primal.Mesh.CellCount)
                .Select(cell =>
                    primal.Mesh.Straight.CellMeasure(cell)
                    * Dense.Dot(lower.Of(cell), higher.Of(cell))
                ),
        ]);

    /// <summary>∫ f (t + φ).</summary>
    private Sum OfSource()
    {
        var data = primal.Data;
        if (data.UsedSources.All(f => f.IsZero))
            return default;
        var test = new ScalarField("weight", primal.Mesh, functional.Degree);
        test.Add(1, adjoint.Conforming.Field);
        if (functional.SourceWeight is { } weight)
            test.Add(1, weight);
        var proof = integrals.Proofs.WeightedSource;
        for (int cell = 0; cell < primal.Mesh.CellCount && !proof.IsEmpty; cell++)
            functional.Doubt[cell] += proof.MissOf(cell).Integral * test.Largest(cell);

        // Against a constant, the fewest points that are exact for the test function serve.
        var fewest = integrals.Gauss(test.Degree / 2 + 1);
        var ruleOf = integrals.By(proof, integrals.Rules.Polynomial + 1);
        return Total(
            integrals.OverCells(
                2,
                [MethodImpl(Jit.Hot)]
        (x, values) =>
                {
                    values[0] = x.Source * x.Value(test);
                    values[1] = Math.Abs(values[0]);
                },
                x => data.SourceOf(x.Cell).IsConstant ? fewest : ruleOf(x)
            )
        );
    }

    /// <summary>
    /// With the flux X that depends on u, which is σ_h·n on a Dirichlet facet and h w on a Robin
    /// facet, and the mismatch m: ∫ X′(a − s) + X(a′ − t) + h w w′ − q t − q′s − ½ h m m′. On a
    /// contact the jumps of s and t stand for them.
    /// </summary>
    private Sum OnBoundary()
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

        var proof = integrals.Proofs.Boundary;
        foreach (var (index, facet) in proof.IsEmpty ? [] : primal.Data.Conditions.Facets.Index())
        {
            int cell = primal.Mesh.Topology.FirstCell(facet);
            double fluxes =
                adjoint.Residuals.LargestFlux(facet)
                + functional.DataFactor * primal.Residuals.LargestFlux(facet);
            double potentials =
                adjoint.Conforming.Field.Largest(cell)
                + functional.DataFactor * primal.Conforming.Field.Largest(cell);
            functional.Doubt[cell] +=
                proof.MissOf(index, DataProofs.Potential).Integral * fluxes
                + proof.MissOf(index, DataProofs.Outflow).Integral * potentials;
        }

        return Total(integrals.OverProved(primal.Data.Conditions.Facets, 2, Integrand));
    }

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
            double given = condition.PotentialAt(e.Position);
            double trace = e.Jump(solution.Conforming.Field);
            potential = condition.FixesPotential ? given : trace;
            gap = given - trace;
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
