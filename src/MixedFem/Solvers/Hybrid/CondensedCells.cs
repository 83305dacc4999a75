using System.Runtime.Intrinsics;
using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Meshes;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// Every cell's own problem, factored once for any load. With the mass matrix A, the traces C, the
/// multipliers λ on the cell's facets and the moments F of the source, it is A (z, F) − (0, u) +
/// Cᵀλ = ∫ b·τ. The outflow C (z, F) falls by Sλ, where S = C_z A_zz⁻¹ C_zᵀ is the cell's matrix in
/// the hybridised system.
/// </summary>
internal sealed class CondensedCells
{
    private readonly Topology topology;
    private readonly Func<CellSpace> newSpace;
    private readonly int perFacet;

    /// <summary>By the number of a cell's facets.</summary>
    private readonly TraceMatrix?[] traces;

    /// <summary>
    /// Each cell's facets in the element's order, each as a <see cref="CellStates.Side"/>.
    /// </summary>
    private readonly int[] sides;
    private readonly int[] fluxStart;
    private readonly int[] factorStart;
    private readonly double[] factors;

    /// <summary>Factors the cells, and writes their matrices S to the system.</summary>
    [MethodImpl(Jit.Hot)]
    public CondensedCells(
        ProblemData data,
        Element element,
        Integrals integrals,
        HybridSystem system
    )
    {
        topology = data.Mesh.Topology;
        newSpace = () => element.NewSpace(data, integrals);
        perFacet = system.UnknownsPerFacet;
        Reactions = data.HasReaction ? new(data, integrals, element.PotentialDegree) : null;
        traces = TraceMatrices(data.Mesh, element, newSpace());
        fluxStart = new int[topology.CellCount + 1];
        factorStart = new int[topology.CellCount + 1];
        for (int cell = 0; cell < topology.CellCount; cell++)
        {
            int size = TracesOf(cell).Size;
            fluxStart[cell + 1] = fluxStart[cell] + size;
            factorStart[cell + 1] = checked(factorStart[cell] + CellFactor.Length(size));
        }

        sides = HugePages.Uninitialised<int>(topology.CellFacets.Length);
        factors = HugePages.Uninitialised<double>(factorStart[^1]);
        Loops.For(
            topology.CellCount,
            newSpace,
            (space, start, end) => Condense(space, integrals, start, end, system),
            data.IsThreadSafe || !(data.HasVaryingConductivity || data.HasReaction)
        );
    }

    /// <summary>Null without a reaction.</summary>
    public CellReactions? Reactions { get; }

    /// <summary>
    /// Solves each cell for a load, with λ = 0. The potential is measured from a level.
    /// </summary>
    public CellStates Solve(Load load, Func<int, double> levelOf, ScalarField potential)
    {
        var states = new CellStates(fluxStart, potential, perFacet);
        Loops.For(topology.CellCount, newSpace, (space, start, end) =>
            Solve(space, load, levelOf, states, start, end)
        );
        return states;
    }

    /// <summary>Adds to each cell's state what these multipliers cause.</summary>
    public void Add(double[] multipliers, CellStates states) =>
        Loops.For(topology.CellCount, (start, end) => Add(multipliers, states, start, end));

    /// <summary>
    /// The same for one cell, with multipliers in the order of its facets in the mesh.
    /// </summary>
    public void Add(int cell, ReadOnlySpan<double> multipliers, CellStates states)
    {
        Vector256<double>[] workspace = [];
        var drops = new double[multipliers.Length];
        for (int i = 0; i < SidesOf(cell).Length; i++)
        {
            int position = topology.FacetsOf(cell).IndexOf(CellStates.FacetOf(SidesOf(cell)[i]));
            Dense.AddScaled(
                drops.AsSpan(i * perFacet, perFacet),
                -1,
                multipliers[(position * perFacet)..]
            );
        }

        Respond(cell, drops, level: 0, states, ref workspace);
    }

    /// <summary>Writes the flux and its divergence as polynomials.</summary>
    public void Recover(CellStates states, DiscreteFields fields) =>
        Loops.For(topology.CellCount, newSpace, [MethodImpl(Jit.Hot)] (space, start, end) =>
        {
            for (int cell = start; cell < end; cell++)
                space.Recover(cell, states.Flux(cell), fields);
        });

    private static TraceMatrix?[] TraceMatrices(Mesh mesh, Element element, CellSpace space)
    {
        int d = mesh.Dimension;
        int[] counts = mesh.IsSimplicial
            ? [d + 1]
            :
            [
                .. Enumerable
                    .Range(0, mesh.CellCount)
                    .Select(cell => mesh.Topology.FacetsOf(cell).Length)
                    .Distinct(),
            ];
        var matrices = new TraceMatrix?[counts.Max() + 1];
        foreach (int facets in counts)
        {
            int free = element.SolenoidalCount(d, facets);
            int size = free + Polynomials.Count(d, element.PotentialDegree);
            matrices[facets] = new(space.Traces(facets), free, size);
        }

        return matrices;
    }

    [MethodImpl(Jit.Hot)]
    private void Condense(
        CellSpace space,
        Integrals integrals,
        int start,
        int end,
        HybridSystem system
    )
    {
        var walker = Reactions is null ? null : integrals.NewWalker();
        double[] massWorkspace = [];
        int[] placeWorkspace = [];
        Vector256<double>[] workspace = [];
        for (int cell = start; cell < end; cell++)
        {
            var trace = TracesOf(cell);
            var factor = FactorOf(cell, trace);
            var mass = Dense.Workspace(ref massWorkspace, trace.Size * trace.Size);
            space.Assemble(cell, mass);
            factor.Factor(mass);

            // The element counts a cell's facets in its own order, and the system in the mesh's.
            var facets = topology.FacetsOf(cell);
            var places = Dense.Workspace(ref placeWorkspace, trace.Order);
            for (int i = 0; i < facets.Length; i++)
            {
                int position = space.Position(i);
                SidesOf(cell)[i] = CellStates.Side(
                    facets[position],
                    topology.FirstCell(facets[position]) == cell
                );
                for (int j = 0; j < perFacet; j++)
                    places[i * perFacet + j] = position * perFacet + j;
            }

            trace.Condense(factor, places, system.WritableMatrix(cell), ref workspace);
            Reactions?.Condense(cell, walker!, factor, trace, places, system.WritableMatrix(cell));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Solve(
        CellSpace space,
        Load load,
        Func<int, double> levelOf,
        CellStates states,
        int start,
        int end
    )
    {
        Vector256<double>[] workspace = [];
        double[] changeWorkspace = [];
        var force = load.Data.BodyForce;
        for (int cell = start; cell < end; cell++)
        {
            var source = load.SourceOn(cell);
            if (load.SourceSize[cell] == 0 && source[0] == 0 && force is null && Reactions is null)
                continue;
            var trace = TracesOf(cell);
            var divergence = states.Flux(cell)[trace.Free..];
            source.CopyTo(divergence);
            if (Reactions is not null && Reactions.MassOf(cell) is [_, ..] mass)
                Dense.AddScaled(divergence, -levelOf(cell), mass);
            var change = Dense.Workspace(ref changeWorkspace, trace.Size);
            change.Clear();
            if (force is not null)
                space.Force(cell, force, change);
            FactorOf(cell, trace).Solve(change, divergence);
            Apply(cell, trace, change, states, ref workspace);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(double[] multipliers, CellStates states, int start, int end)
    {
        double[] dropWorkspace = [];
        Vector256<double>[] workspace = [];
        for (int cell = start; cell < end; cell++)
        {
            // A constant causes no flux. Taking it out first keeps the digits of the small
            // differences that do.
            var drops = Dense.Workspace(ref dropWorkspace, TracesOf(cell).Order);
            double level = DropsFromLevel(SidesOf(cell), multipliers, drops);
            Respond(cell, drops, level, states, ref workspace);
        }
    }

    [MethodImpl(Jit.HotInline)]
    private void Respond(
        int cell,
        ReadOnlySpan<double> drops,
        double level,
        CellStates states,
        ref Vector256<double>[] workspace
    )
    {
        var trace = TracesOf(cell);
        var change = trace.TransposeTimes(drops, ref workspace);
        FactorOf(cell, trace).Solve(change, source: []);
        change[trace.Free] += level;
        Apply(cell, trace, change, states, ref workspace);
    }

    /// <summary>Adds a change (z, u) to a cell's state.</summary>
    [MethodImpl(Jit.HotInline)]
    private void Apply(
        int cell,
        TraceMatrix trace,
        Span<double> change,
        CellStates states,
        ref Vector256<double>[] workspace
    )
    {
        var flux = states.Flux(cell);
        var potential = states.Potential.Of(cell);
        Reactions?.Damp(cell, FactorOf(cell, trace), change, flux[trace.Free..]);
        for (int i = 0; i < trace.Free; i++)
            flux[i] += change[i];
        for (int i = 0; i < potential.Length; i++)
            potential[i] += change[trace.Free + i];
        SetOutflows(cell, trace.Times(flux, ref workspace), states);
    }

    /// <summary>Writes c − λ on a cell's facets, and returns c, the mean of λ on the first.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    private double DropsFromLevel(
        ReadOnlySpan<int> cellSides,
        double[] multipliers,
        Span<double> drops
    )
    {
        double level = multipliers[CellStates.FacetOf(cellSides[0]) * perFacet];
        for (int i = 0; i < cellSides.Length; i++)
        {
            int first = CellStates.FacetOf(cellSides[i]) * perFacet;
            drops[i * perFacet] = level - multipliers[first];
            for (int j = 1; j < perFacet; j++)
                drops[i * perFacet + j] = -multipliers[first + j];
        }

        return level;
    }

    [MethodImpl(Jit.HotInline)]
    private void SetOutflows(int cell, ReadOnlySpan<double> moments, CellStates states)
    {
        int next = 0;
        foreach (int side in SidesOf(cell))
        {
            foreach (ref double moment in states.Outflow(side))
                moment = moments[next++];
        }
    }

    [MethodImpl(Jit.HotInline)]
    private TraceMatrix TracesOf(int cell) => traces[topology.FacetsOf(cell).Length]!;

    [MethodImpl(Jit.HotInline)]
    private Span<int> SidesOf(int cell) =>
        sides.AsSpan(topology.CellStart[cell]..topology.CellStart[cell + 1]);

    [MethodImpl(Jit.HotInline)]
    private CellFactor FactorOf(int cell, TraceMatrix trace) =>
        new(factors.AsSpan(factorStart[cell]..factorStart[cell + 1]), trace.Free, trace.Size);
}
