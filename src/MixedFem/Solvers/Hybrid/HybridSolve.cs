using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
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

    private readonly double[] levels;

    /// <summary>The drops across the contacts of each cell that has some.</summary>
    private readonly Vector<double>[] drops;

    /// <summary>The potential of each conductor, less the level.</summary>
    private readonly double[] floating;

    /// <param name="hybrid">The operator.</param>
    /// <param name="load">The load.</param>
    /// <param name="levels">What is taken out of the potential on each piece.</param>
    public HybridSolve(HybridOperator hybrid, Load load, double[] levels)
    {
        this.hybrid = hybrid;
        this.load = load;
        data = load.Data;
        perFacet = hybrid.System.UnknownsPerFacet;
        fields = new(data, hybrid.Element);
        this.levels = levels;
        states = hybrid.Cells.Solve(
            load,
            cell => levels[hybrid.Pieces.OfCell[cell]],
            fields.Potential
        );
        jumps = HugePages.Zeros<double>(hybrid.System.Size);
        drops = Array.ConvertAll(hybrid.Contacts, contact => contact.NewDrops());
        floating = new double[data.Conditions.Conductors.Length];
        SettleContacts();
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
        var multipliers = HugePages.Zeros<double>(jumps.Length);
        double[] rightHandSide = RightHandSide();
        foreach (int facet in data.DirichletFacets)
            hybrid.System.SubtractColumns(facet, GivenPotential(facet), rightHandSide);
        solver.Solve(rightHandSide, multipliers, tolerance: 1e-10);
        NoteConductors(multipliers);
        foreach (int facet in data.DirichletFacets)
            Dense.AddScaled(
                multipliers.AsSpan(facet * perFacet, perFacet),
                1,
                GivenPotential(facet)
            );
        Add(multipliers);
        CloseJumps(solver, multipliers);
        fields.Imbalance = Loops.Sum(data.Mesh.FacetCount, JumpInEnergy);

        hybrid.Cells.Recover(states, fields);
        for (int facet = 0; facet < fields.FacetFlux.Length; facet++)
            fields.FacetFlux[facet] = states.Outflow(facet, isFirst: true)[0];
        foreach (int facet in data.Conditions.Facets)
            states.Outflow(facet, isFirst: true).CopyTo(fields.NormalMoments(facet));
        for (int cell = 0; cell < data.Mesh.CellCount && fields.Uptake is { } uptake; cell++)
        {
            Dense.AddScaled(
                uptake.Of(cell),
                1 / data.Mesh.Straight.CellMeasure(cell),
                load.SourceOn(cell)
            );
            Dense.AddScaled(uptake.Of(cell), -1, fields.Divergence.Of(cell));
        }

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
            NoteConductors(correction);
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

    private void NoteConductors(double[] multipliers)
    {
        foreach (var (conductor, facets) in data.Conditions.Conductors.Index())
            floating[conductor] += multipliers[facets[0] * perFacet];
    }

    /// <summary>
    /// The first pass cancels a large flux. The second takes up its rounding, which would otherwise
    /// appear as a new jump after the next correction.
    /// </summary>
    private void SettleContacts() => Loops.For(drops.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                hybrid.Contacts[i].Settle(hybrid.Cells, states, drops[i]);
                hybrid.Contacts[i].Settle(hybrid.Cells, states, drops[i]);
            }
        });

    private void Add(double[] multipliers)
    {
        hybrid.Cells.Add(multipliers, states);
        SettleContacts();
        foreach (var (facet, matrix) in hybrid.FacetMatrices)
            Dense.AddProduct(
                states.Outflow(facet, isFirst: false),
                -1,
                matrix,
                multipliers.AsSpan(facet * perFacet, perFacet)
            );
    }

    /// <summary>The moments of g or a, less the level. A conductor finds its own.</summary>
    private double[] GivenPotential(int facet)
    {
        double[] moments = [.. load.PotentialOn(facet)];
        if (data.ConditionOf(facet) is not FloatingCondition)
            moments[0] -= levels[hybrid.Pieces.OfFacet(facet)];
        return moments;
    }

    /// <summary>
    /// Writes what the two sides of each facet let out together. Its size is taken both plainly and
    /// in energy, so that neither a good conductor nor a poor one hides the other's jumps.
    /// </summary>
    private (double Relative, double InEnergy) MeasureJumps()
    {
        var largest = Loops.ByChunk(data.Mesh.FacetCount, MeasureJumps).Aggregate(Vector256.Max);
        foreach (int[] facets in data.Conditions.Conductors)
        {
            double jump = AccurateSum(
                Array.ConvertAll(facets, facet =>
                    states.Outflow(facet, isFirst: true)[0]
                    + states.Outflow(facet, isFirst: false)[0]
                )
            );
            jumps[facets[0] * perFacet] = jump;

            // The rounding of a sum grows with the root of its length.
            double size = Math.Abs(jump) / Math.Sqrt(facets.Length);
            largest = Vector256.Max(
                largest,
                Vector256.Create(size, 0, size * hybrid.JumpWeights[facets[0]], 0)
            );
        }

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

    /// <summary>A piece that floats gets a zero mean.</summary>
    [MethodImpl(Jit.Hot)]
    private void RestoreLevels()
    {
        var pieces = hybrid.Pieces;
        var potential = fields.Potential;
        double[] means = pieces.FloatingMeans(() =>
            load.Integrals.OnShape.OverCells(x => x.Value(potential))
        );
        Dense.AddScaled(means, 1, pieces.KnownMeans(data));
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
            potential.Of(cell)[0] += levels[pieces.OfCell[cell]] - means[pieces.OfCell[cell]];
        foreach (var (conductor, facets) in data.Conditions.Conductors.Index())
        {
            int piece = pieces.OfFacet(facets[0]);
            data.Conditions.Raise(conductor, floating[conductor] + levels[piece] - means[piece]);
        }
    }
}
