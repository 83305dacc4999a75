using System.Runtime.Intrinsics;
using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// One solve, for any element: condense the cells, find the multipliers that make the normal flux
/// continuous, and recover the fields. In a region of high K the flux is a tiny difference of
/// multipliers, so the jumps that remain are measured, and corrections are added to the flux itself
/// until they are down to rounding.
/// </summary>
internal sealed class HybridSolve
{
    private const double Rounding = 2e-14;
    private const double Acceptable = 1e-10;
    private const int MostCorrections = 40;

    private readonly ProblemData data;
    private readonly Element element;
    private readonly Integrals integrals;
    private readonly CondensedCells cells;
    private readonly int perFacet;

    /// <summary>
    /// A Dirichlet value of each piece. It is taken out of the data, so that a large pressure costs
    /// no digits.
    /// </summary>
    private readonly double[] levels;

    public HybridSolve(ProblemData data, Element element, Integrals integrals)
    {
        this.data = data;
        this.element = element;
        this.integrals = integrals;
        var mesh = data.Mesh;
        RequireMemory(mesh, element);
        Loads = new(data, element, integrals);
        perFacet = Loads.PerFacet;
        Pieces = new(data);
        Pieces.Balance(Loads);
        levels = new double[Pieces.Count];
        var isFixed = new bool[mesh.FacetCount];
        foreach (
            var (index, facet) in data
                .BoundaryFacets.Index()
                .Where(entry => data.IsDirichlet(entry.Item))
        )
        {
            isFixed[facet] = true;
            levels[Pieces.OfFacet(facet)] = Loads.OfBoundaryFacet(index)[0];
        }
        cells = new(data, element, integrals, Loads, new(mesh, perFacet, isFixed));
    }

    public Loads Loads { get; }

    public Pieces Pieces { get; }

    [MethodImpl(Jit.Hot)]
    public DiscreteFields Solve(LinearSolver solver)
    {
        AnchorFloatingPieces();
        try
        {
            using var prepared = solver.Prepare(cells.System, Cancellation.Token);
            CloseJumps(prepared);
        }
        catch (SolverException failure) when (Contrast() > 1e6)
        {
            throw new SolverException(
                Invariant(
                    $"The flux cannot be found accurately at a contrast of {Contrast():0.#e0} in the conductivity. "
                )
                    + "Lower the contrast to 1e8, which changes the solution by about 1e-8, or replace the best conductor with a "
                    + $"Dirichlet condition and the worst with a flux condition. {failure.Message}",
                failure
            );
        }

        var fields = new DiscreteFields(data.Mesh, element);
        cells.Recover(fields);
        for (int facet = 0; facet < fields.FacetFlux.Length; facet++)
            fields.FacetFlux[facet] = cells.Outflows[2 * facet * perFacet];
        SetLevels(fields.Potential);
        return fields;
    }

    /// <summary>
    /// The system as it is, singular where a piece floats, with its right-hand side before the
    /// Dirichlet values enter.
    /// </summary>
    public (HybridSystem System, double[] RightHandSide) Export()
    {
        var rightHandSide = new double[cells.System.Size];
        cells.Apply(multipliers: new double[rightHandSide.Length], keep: false);
        Jumps(rightHandSide, Weights());
        return (cells.System, rightHandSide);
    }

    private static void RequireMemory(Mesh mesh, Element element)
    {
        int d = mesh.Dimension;
        int potentials = Polynomials.Count(d, element.PotentialDegree);
        double entries = 0;
        for (int cell = 0; cell < (mesh.IsSimplicial ? 1 : mesh.CellCount); cell++)
        {
            int facets = mesh.Topology.FacetsOf(cell).Length;
            double order = facets * element.PerFacet(d);
            double size = element.SolenoidalCount(d, facets) + potentials;
            entries += order * Math.Max(order, size) * (mesh.IsSimplicial ? mesh.CellCount : 1);
        }

        string work = Invariant($"{element} with {element.UnknownsOn(mesh):N0} unknowns");
        string cure = "Use a coarser mesh or a lower degree.";
        MemoryBudget.Require(16 * entries + 80.0 * element.UnknownsOn(mesh), work, cure);
        if (entries > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                Invariant(
                    $"{work} would need {8 * entries / 1e9:N1} GB in one array, past the limit of 17 GB. {cure}"
                )
            );
        }
    }

    private void CloseJumps(IPreparedSolver solver)
    {
        double[] jumps = HugePages.Zeros<double>(cells.System.Size);
        double[] multipliers = HugePages.Zeros<double>(jumps.Length);
        double[] weights = Weights();
        cells.Apply(WithDirichlet(multipliers), keep: false);
        double size = Jumps(jumps, weights);
        double before = double.PositiveInfinity;
        for (
            int correction = 0;
            correction == 0
                || (size > Rounding && size < 0.7 * before && correction < MostCorrections);
            correction++
        )
        {
            solver.Solve(
                jumps,
                multipliers,
                correction == 0 ? 1e-10 : Math.Clamp(0.1 * Rounding / size, 1e-8, 1e-2)
            );
            cells.Apply(correction == 0 ? WithDirichlet(multipliers) : multipliers, keep: true);
            before = correction == 0 ? before : size;
            size = Jumps(jumps, weights);
        }

        if (!(size <= Acceptable))
        {
            throw new SolverException(
                Invariant(
                    $"The normal flux still jumps by {size:0.#e0} of its size between cells. "
                ) + "Rounding does this at an extreme contrast, and on extremely thin cells."
            );
        }
    }

    private double[] WithDirichlet(double[] multipliers)
    {
        foreach (
            var (index, facet) in data
                .BoundaryFacets.Index()
                .Where(entry => cells.System.Fixed[entry.Item])
        )
        {
            Loads.OfBoundaryFacet(index).CopyTo(multipliers.AsSpan(facet * perFacet));
            multipliers[facet * perFacet] -= levels[Pieces.OfFacet(facet)];
        }

        return multipliers;
    }

    /// <summary>
    /// For each facet, the factor that turns a flux through it into the root of an energy.
    /// </summary>
    private double[] Weights()
    {
        var topology = data.Mesh.Topology;
        var weights = HugePages.Uninitialised<double>(topology.FacetCount);
        Loops.For(weights.Length, [MethodImpl(Jit.Hot)] (start, end) =>
        {
            for (int facet = start; facet < end; facet++)
            {
                double sum = 0;
                foreach (
                    int cell in topology.FacetCells.AsSpan(
                        2 * facet,
                        topology.IsBoundary(facet) ? 1 : 2
                    )
                )
                    sum += Diagonal(cell, topology.SlotOf(cell, facet) - topology.CellStart[cell]);
                weights[facet] = 1 / Math.Sqrt(sum);
            }
        });
        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Diagonal(int cell, int facet) =>
        ref cells.System.WritableMatrix(cell)[
            facet * perFacet * (cells.System.CellOrder(cell) + 1)
        ];

    /// <summary>
    /// Writes what leaves each facet's cells beyond its flux condition, and returns its size
    /// relative to the flux. The size is taken both plainly and in energy, so that neither a good
    /// conductor nor a poor one hides the other's jumps.
    /// </summary>
    private double Jumps(double[] jumps, double[] weights)
    {
        // A boundary facet has no second cell, so its condition takes that place.
        foreach (var (index, facet) in data.BoundaryFacets.Index())
        {
            for (int j = 0; j < perFacet; j++)
            {
                cells.Outflows[(2 * facet + 1) * perFacet + j] = -(
                    cells.System.Fixed[facet]
                        ? cells.Outflows[2 * facet * perFacet + j]
                        : Loads.OfBoundaryFacet(index)[j]
                );
            }
        }

        var largest = Loops.ByChunk(weights.Length, Chunk).Aggregate(Vector256.Max);
        return largest[0] == 0 ? 0 : Math.Max(largest[0] / largest[1], largest[2] / largest[3]);

        [MethodImpl(Jit.Hot)]
        Vector256<double> Chunk(int start, int end)
        {
            var most = Vector256<double>.Zero;
            for (int facet = start; facet < end; facet++)
            {
                for (int j = 0; j < perFacet; j++)
                {
                    double flux = cells.Outflows[2 * facet * perFacet + j];
                    double jump = jumps[facet * perFacet + j] =
                        flux + cells.Outflows[(2 * facet + 1) * perFacet + j];
                    var sizes = Vector256.Create(
                        jump,
                        flux,
                        jump * weights[facet],
                        flux * weights[facet]
                    );
                    most = Vector256.Max(most, Vector256.Abs(sizes));
                }
            }

            return most;
        }
    }

    /// <summary>
    /// Raising one diagonal entry makes a floating piece definite. For balanced data the solution
    /// stays one of the singular system's, the one that is zero there. The largest entry lies in
    /// the best conductor, which needs it most.
    /// </summary>
    private void AnchorFloatingPieces()
    {
        if (!Pieces.AnyFloats)
            return;
        var floating = Enumerable
            .Range(0, data.Mesh.CellCount)
            .Where(cell => Pieces.Floats[Pieces.OfCell[cell]]);
        foreach (var piece in floating.GroupBy(cell => Pieces.OfCell[cell]))
            Diagonal(piece.MaxBy(cell => Diagonal(cell, 0)), 0) *= 2;
    }

    [MethodImpl(Jit.Hot)]
    private void SetLevels(ScalarField potential)
    {
        double[] means = Pieces.AnyFloats
            ? Pieces.FloatingMeans(integrals.OverCells(x => x.Value(potential)))
            : [];
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
            potential.Of(cell)[0] +=
                Pieces.OfCell[cell] is var piece && Pieces.Floats[piece]
                    ? -means[piece]
                    : levels[piece];
    }

    private double Contrast()
    {
        double lowest = double.PositiveInfinity;
        double highest = 0;
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
        {
            var material = data.MaterialOf(cell);
            var centre = data.Mesh.Centroid(cell);
            lowest = Math.Min(lowest, material.SmallestAt(centre));
            highest = Math.Max(highest, material.LargestAt(centre));
        }

        return highest / lowest;
    }
}
