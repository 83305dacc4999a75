using MixedFem.Integration;
using MixedFem.Problems;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// What the rules may miss of the mismatch, where K, b, c, h or a vary. It is a proof's miss times
/// the size of the fields.
/// </summary>
internal sealed class QuadratureErrors
{
    private readonly Solution solution;
    private readonly ConformingPotential potential;
    private readonly DataProofs proofs;

    public QuadratureErrors(Solution solution, ConformingPotential potential)
    {
        this.solution = solution;
        this.potential = potential;
        proofs = solution.Integrals.Proofs;
        var data = solution.Data;
        Squares = proofs.Conductivity.IsEmpty
            ? HugePages.Zeros<double>(data.Mesh.CellCount)
            : InCells();
        Norms = HugePages.Zeros<double>(data.Mesh.CellCount);
        for (int cell = 0; cell < Norms.Length && proofs.Force is { } force; cell++)
            Norms[cell] = Math.Sqrt(proofs.Spectrum(cell).Upper) * force.Rest(cell);
        for (int cell = 0; cell < Norms.Length && !proofs.Reaction.IsEmpty; cell++)
        {
            double[] gap = [.. potential.Field.Of(cell)];
            Dense.AddScaled(
                gap.AsSpan(0, solution.Potential.Count),
                -1,
                solution.Potential.Of(cell)
            );
            Squares[cell] +=
                proofs.Reaction.MissOf(cell).Integral
                * Square(Polynomials.Largest(data.Mesh.Dimension, gap));
        }

        int[] facets = Array.FindAll(data.ExchangeFacets, facet =>
            !data.ConditionOf(facet).IsConstant
        );
        double[] gaps = solution.Integrals.OverProved(facets, e =>
            Square(potential.Mismatch(solution, e) - solution.Residuals.Excess(e)) / e.Measure
        );
        int peak = Polynomials.Count(data.Mesh.Dimension - 1, solution.Element.Degree + 6);
        foreach (var (facet, gap) in facets.Zip(gaps))
        {
            int cell = data.Mesh.Topology.FirstCell(facet);
            var a = proofs.Boundary.MissOf(data.BoundaryIndexOf(facet), DataProofs.Potential);
            var h = proofs.Boundary.MissOf(data.BoundaryIndexOf(facet), DataProofs.Coefficient);
            double largestGap =
                peak
                * (Math.Sqrt(gap) + a.Norm / Math.Sqrt(data.Mesh.Straight.FacetMeasure(facet)));
            Squares[cell] += 2 * (h.Integral * Square(largestGap) + OfEnergyOn(solution, facet));
            Norms[cell] += Math.Sqrt(h.Upper) * a.Norm;
        }
    }

    /// <summary>On each cell, the error of the squared mismatch.</summary>
    public double[] Squares { get; }

    /// <summary>
    /// On each cell, the error of its root that the ambient value and the projection of the body
    /// force cause.
    /// </summary>
    public double[] Norms { get; }

    /// <summary>The error of the discrete energy.</summary>
    public static double OfEnergy(Solution solution)
    {
        var proof = solution.Integrals.Proofs.Conductivity;
        double inCells = Loops.Sum(proof.IsEmpty ? 0 : solution.Mesh.CellCount, cell =>
            proof.MissOf(cell, 1).Integral * Square(solution.Flux.Largest(cell))
        );
        var reaction = solution.Integrals.Proofs.Reaction;
        inCells += Loops.Sum(reaction.IsEmpty ? 0 : solution.Mesh.CellCount, cell =>
            reaction.MissOf(cell).Integral * Square(solution.Potential.Largest(cell))
        );
        return inCells + solution.Data.ExchangeFacets.Sum(facet => OfEnergyOn(solution, facet));
    }

    private static double OfEnergyOn(Solution solution, int facet)
    {
        var proof = solution.Integrals.Proofs.Boundary;
        int index = solution.Data.BoundaryIndexOf(facet);
        return proof.MissOf(index, DataProofs.Resistance).Integral
                * Square(solution.Residuals.LargestFlux(facet))
            + proof.MissOf(index, DataProofs.Coefficient).Integral
                * Square(solution.Residuals.ConstantExcess(facet));
    }

    /// <summary>The mismatch is K|b − ∇s|² + K⁻¹|σ_h|² and a polynomial.</summary>
    private double[] InCells()
    {
        var proof = proofs.Conductivity;
        var integrals = solution.Integrals;
        var polynomial = integrals.Gauss(integrals.Rules.Polynomial);
        double[][] means = integrals.OverCells(4, Moments, x =>
            proof.MissOf(x.Cell).Integral > 0 ? polynomial : Rule.None
        );
        int peak = Polynomials.Count(solution.Mesh.Dimension, solution.Element.Degree + 1);
        double[] squares = means[3];
        for (int cell = 0; cell < squares.Length; cell++)
        {
            var mean = new Vector(means[0][cell], means[1][cell], means[2][cell]);
            double steepest =
                mean.Length + peak * Math.Sqrt(Math.Max(0, squares[cell] - mean.LengthSquared));
            squares[cell] =
                proof.MissOf(cell).Integral * Square(steepest)
                + proof.MissOf(cell, 1).Integral * Square(solution.Flux.Largest(cell));
        }

        return squares;
    }

    [MethodImpl(Jit.Hot)]
    private void Moments(CellPoint x, Span<double> values)
    {
        var drive = x.ProjectedForce - x.Gradient(potential.Field);
        for (int axis = 0; axis < 3; axis++)
            values[axis] = drive[axis] / x.Measure;
        values[3] = drive.LengthSquared / x.Measure;
    }
}
