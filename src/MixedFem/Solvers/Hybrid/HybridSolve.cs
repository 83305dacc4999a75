using System.Runtime.Intrinsics;
using MixedFem.Elements;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// One load on a prepared operator: solve the cells, find the multipliers that make the normal flux
/// continuous, and recover the fields. In a region of high K the flux is a tiny difference of
/// multipliers, so the jumps that remain are measured, and corrections are added to the flux itself
/// until they are down to rounding.
/// </summary>
internal sealed class HybridSolve
{
    private const double Rounding = 2e-14;
    private const double Acceptable = 1e-10;
    private const int MostCorrections = 40;

    private readonly HybridOperator hybrid;
    private readonly Load load;
    private readonly ProblemData data;
    private readonly int perFacet;
    private readonly DiscreteFields fields;
    private readonly CellStates states;
    private readonly double[] jumps;

    /// <summary>
    /// A typical u of each piece. It is taken out of the data, so that a large pressure costs no
    /// digits.
    /// </summary>
    private readonly double[] levels;

    public HybridSolve(HybridOperator hybrid, Load load)
    {
        this.hybrid = hybrid;
        this.load = load;
        data = load.Data;
        perFacet = hybrid.System.UnknownsPerFacet;
        fields = new(data, hybrid.Element);
        states = hybrid.Cells.Solve(load, fields.Potential);
        jumps = HugePages.Zeros<double>(hybrid.System.Size);
        levels = new double[hybrid.Pieces.Count];
    }

    /// <summary>
    /// The right-hand side of the hybridised system, before the Dirichlet values enter.
    /// </summary>
    public double[] RightHandSide()
    {
        // A condition is the second side of its facet. With λ = 0 it lets in q − H a.
        foreach (int facet in data.BoundaryFacets)
            Dense.AddScaled(states.Outflow(facet, isFirst: false), -1, load.OutflowOn(facet));
        foreach (var (facet, matrix) in hybrid.FacetMatrices)
            Dense.AddProduct(
                states.Outflow(facet, isFirst: false),
                1,
                matrix,
                GivenPotential(facet)
            );

        MeasureJumps();
        return jumps;
    }

    [MethodImpl(Jit.Hot)]
    public DiscreteFields Run(IPreparedSolver solver)
    {
        ChooseLevels();
        var multipliers = HugePages.Zeros<double>(jumps.Length);
        double[] rightHandSide = RightHandSide();
        foreach (int facet in data.DirichletFacets)
            SubtractDirichletValues(facet, rightHandSide);
        solver.Solve(rightHandSide, multipliers, tolerance: 1e-10);
        foreach (int facet in data.DirichletFacets)
            GivenPotential(facet).CopyTo(multipliers, facet * perFacet);
        Add(multipliers);
        CloseJumps(solver, multipliers);
        fields.Imbalance = Loops.Sum(data.Mesh.FacetCount, JumpInEnergy);

        hybrid.Cells.Recover(states, fields);
        for (int facet = 0; facet < fields.FacetFlux.Length; facet++)
            fields.FacetFlux[facet] = states.Outflow(facet, isFirst: true)[0];
        foreach (int facet in data.BoundaryFacets)
            states.Outflow(facet, isFirst: true).CopyTo(fields.NormalMoments(facet));
        RestoreLevels();
        return fields;
    }

    private void CloseJumps(IPreparedSolver solver, double[] correction)
    {
        var size = MeasureJumps();
        double first = size.InEnergy;
        for (int count = 1; count < MostCorrections && size.Relative > Rounding; count++)
        {
            double tolerance = Math.Clamp(0.1 * Rounding / size.Relative, 1e-8, 1e-2);
            solver.Solve(jumps, correction, tolerance);
            Add(correction);
            var before = size;
            size = MeasureJumps();

            // Where nothing flows, the flux shrinks with its jumps and their ratio never falls.
            if (size.InEnergy < 1e-24 * first)
                return;
            if (!(size.Relative < 0.7 * before.Relative || size.InEnergy < 0.1 * before.InEnergy))
                break;
        }

        if (!(size.Relative <= Acceptable))
        {
            throw new SolverException(
                Invariant($"The normal flux still jumps by {size.Relative:0.#e0} of its size ")
                    + "between cells. Rounding does this at an extreme contrast, on extremely thin "
                    + "cells, and where only a tiny Robin coefficient fixes the level of u. "
                    + "So does a linear solver that stops far short of its tolerance."
            );
        }
    }

    [MethodImpl(Jit.Hot)]
    private double JumpInEnergy(int facet)
    {
        var moments = jumps.AsSpan(facet * perFacet, perFacet);
        return hybrid.JumpWeights[facet] * Math.Sqrt(Dense.Dot(moments, moments));
    }

    private void Add(double[] multipliers)
    {
        hybrid.Cells.Add(multipliers, states);
        foreach (var (facet, matrix) in hybrid.FacetMatrices)
            Dense.AddProduct(
                states.Outflow(facet, isFirst: false),
                -1,
                matrix,
                multipliers.AsSpan(facet * perFacet, perFacet)
            );
    }

    /// <summary>The moments of g or a, less the level.</summary>
    private double[] GivenPotential(int facet)
    {
        double[] moments = [.. load.PotentialOn(facet)];
        moments[0] -= levels[hybrid.Pieces.OfFacet(facet)];
        return moments;
    }

    /// <summary>Moves the columns of a Dirichlet facet to the right-hand side.</summary>
    private void SubtractDirichletValues(int fixedFacet, double[] rightHandSide)
    {
        var system = hybrid.System;
        int cell = data.Mesh.Topology.FirstCell(fixedFacet);
        var facets = data.Mesh.Topology.FacetsOf(cell);
        var columns = system.CellMatrix(cell)[(facets.IndexOf(fixedFacet) * perFacet)..];
        double[] values = GivenPotential(fixedFacet);
        for (int i = 0; i < facets.Length; i++)
        {
            if (system.Fixed[facets[i]])
                continue;
            for (int j = 0; j < perFacet; j++)
                rightHandSide[facets[i] * perFacet + j] -= Dense.Dot(
                    values,
                    columns[((i * perFacet + j) * system.CellOrder(cell))..]
                );
        }
    }

    /// <summary>
    /// Writes what the two sides of each facet let out together. Its size is taken both plainly and
    /// in energy, so that neither a good conductor nor a poor one hides the other's jumps.
    /// </summary>
    private (double Relative, double InEnergy) MeasureJumps()
    {
        var largest = Loops.ByChunk(data.Mesh.FacetCount, MeasureJumps).Aggregate(Vector256.Max);
        double relative = Math.Max(largest[0] / largest[1], largest[2] / largest[3]);
        return (largest[0] == 0 ? 0 : relative, largest[2]);
    }

    /// <summary>The largest jump and flux, and the same two in energy.</summary>
    [MethodImpl(Jit.Hot)]
    private Vector256<double> MeasureJumps(int start, int end)
    {
        var largest = Vector256<double>.Zero;
        for (int facet = start; facet < end; facet++)
        {
            var flux = states.Outflow(facet, isFirst: true);
            var opposite = states.Outflow(facet, isFirst: false);
            double weight = hybrid.JumpWeights[facet];
            for (int j = 0; j < flux.Length; j++)
            {
                double jump = hybrid.System.Fixed[facet] ? 0 : flux[j] + opposite[j];
                jumps[facet * perFacet + j] = jump;
                var sizes = Vector256.Create(jump, flux[j], jump * weight, flux[j] * weight);
                largest = Vector256.Max(largest, Vector256.Abs(sizes));
            }
        }

        return largest;
    }

    /// <summary>
    /// A Dirichlet value where there is one. Otherwise the constant u that would balance the load
    /// through the Robin facets.
    /// </summary>
    private void ChooseLevels()
    {
        var pieces = hybrid.Pieces;
        if (hybrid.FacetMatrices.Count > 0)
        {
            var (sources, outflows, _) = pieces.Totals(load);
            foreach (var facets in data.RobinFacets.GroupBy(pieces.OfFacet))
            {
                // Measured from one ambient value, the level is that value itself if all are equal.
                int piece = facets.Key;
                double Conductance(int facet) => hybrid.FacetMatrices[facet][0];
                double ambient = load.PotentialOn(facets.MaxBy(Conductance))[0];
                double inflow = facets.Sum(facet =>
                    Conductance(facet) * (load.PotentialOn(facet)[0] - ambient)
                );
                if (!pieces.Floats[piece])
                    levels[piece] =
                        ambient
                        + (sources[piece] - outflows[piece] + inflow) / facets.Sum(Conductance);
            }
        }

        foreach (int facet in data.DirichletFacets)
            levels[pieces.OfFacet(facet)] = load.PotentialOn(facet)[0];
    }

    /// <summary>A piece that floats gets a zero mean.</summary>
    [MethodImpl(Jit.Hot)]
    private void RestoreLevels()
    {
        var pieces = hybrid.Pieces;
        var potential = fields.Potential;
        double[] means = pieces.FloatingMeans(() =>
            load.Integrals.OnShape.OverCells(x => x.Value(potential))
        );
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
            potential.Of(cell)[0] += levels[pieces.OfCell[cell]] - means[pieces.OfCell[cell]];
    }
}
