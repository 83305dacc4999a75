using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Meshes;
using MixedFem.Problems;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace MixedFem.Solvers;

/// <summary>
/// Every cell's own problem, solved for any multipliers λ on its facets. With the mass matrix A and
/// the traces C, A_zz z = −A_zF F − C_zᵀλ and u = A_Fz z + A_FF F + C_Fᵀλ. A cell's state is (z,
/// u), and its outflow C (z, F) falls by Sλ, where S = C_z A_zz⁻¹ C_zᵀ is its matrix in the
/// hybridised system.
/// </summary>
internal sealed unsafe class CondensedCells
{
    private readonly Topology topology;
    private readonly Func<CellSpace> newSpace;
    private readonly Loads loads;
    private readonly int perFacet;
    private readonly int[] stateStart;
    private readonly int[] responseStart;

    /// <summary>Each cell's facets in the element's order, as 2 × facet + side.</summary>
    private readonly int[] sides;

    private readonly double[] states;

    /// <summary>
    /// For each entry of each cell's state, the change that each multiplier causes.
    /// </summary>
    private readonly double[] responses;

    [MethodImpl(Jit.Hot)]
    public CondensedCells(
        ProblemData data,
        Element element,
        Integrals integrals,
        Loads loads,
        HybridSystem system
    )
    {
        topology = data.Mesh.Topology;
        this.loads = loads;
        perFacet = loads.PerFacet;
        System = system;
        newSpace = () => element.NewSpace(data, integrals);
        stateStart = new int[topology.CellCount + 1];
        responseStart = new int[topology.CellCount + 1];
        for (int cell = 0, facets = 0, size = 0; cell < topology.CellCount; cell++)
        {
            if (topology.FacetsOf(cell).Length != facets)
                size =
                    element.SolenoidalCount(
                        topology.Dimension,
                        facets = topology.FacetsOf(cell).Length
                    ) + loads.PerCell;
            stateStart[cell + 1] = stateStart[cell] + size;
            responseStart[cell + 1] = checked(responseStart[cell] + size * facets * perFacet);
        }

        sides = HugePages.Uninitialised<int>(topology.CellFacets.Length);
        states = HugePages.Uninitialised<double>(stateStart[^1]);
        responses = HugePages.Uninitialised<double>(responseStart[^1]);
        Outflows = HugePages.Zeros<double>(2 * system.Size);
        Loops.For(
            topology.CellCount,
            newSpace,
            Condense,
            data.IsThreadSafe || !data.HasVaryingConductivity
        );
    }

    public HybridSystem System { get; }

    /// <summary>
    /// The moments of the outward flux on both sides of each facet, as the last <c>Apply</c> left
    /// them.
    /// </summary>
    public double[] Outflows { get; }

    /// <summary>
    /// Finds the outflows with these multipliers added to the states, which keep them if asked to.
    /// </summary>
    public void Apply(double[] multipliers, bool keep) =>
        Loops.For(topology.CellCount, newSpace, (space, start, end) =>
            Apply(space, start, end, multipliers, keep)
        );

    public void Recover(DiscreteFields fields) =>
        Loops.For(topology.CellCount, newSpace, (space, start, end) =>
            Recover(space, start, end, fields)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> State(int cell) =>
        states.AsSpan(stateStart[cell], stateStart[cell + 1] - stateStart[cell]);

    /// <summary>
    /// The loads of a cell are its multipliers and then its source. They are solved for four at a
    /// time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Condense(CellSpace space, int start, int end)
    {
        double[] massRoom = [];
        Four[] loadRoom = [];
        int[] rowRoom = [];
        for (int cell = start; cell < end; cell++)
        {
            var facets = topology.FacetsOf(cell);
            int size = State(cell).Length;
            int free = size - loads.PerCell;
            int order = facets.Length * perFacet;
            var mass = Dense.Workspace(ref massRoom, size * size);
            space.Assemble(cell, mass);
            Dense.Factor(mass, free, size);

            var rows = Dense.Workspace(ref rowRoom, order);
            for (int facet = 0; facet < facets.Length; facet++)
            {
                int position = space.Position(facet);
                int side = 2 * facets[position];
                sides[topology.CellStart[cell] + facet] =
                    topology.FacetCells[side] == cell ? side : side + 1;
                for (int j = 0; j < perFacet; j++)
                    rows[facet * perFacet + j] = position * perFacet + j;
            }

            fixed (
                double* a = mass,
                    traces = space.Traces(facets.Length),
                    source = loads.OfCell(cell),
                    state = State(cell)
            )
            fixed (
                double* response = &responses[responseStart[cell]],
                    matrix = System.WritableMatrix(cell)
            )
            fixed (Four* load = Dense.Workspace(ref loadRoom, size + 1))
            {
                var lanes = (double*)load;
                for (int first = 0; first <= order; first += 4)
                {
                    int count = Math.Min(4, order - first);
                    for (int i = 0; i < size; i++)
                    {
                        load[i] = Four.Zero;
                        for (int lane = 0; lane < count; lane++)
                            lanes[4 * i + lane] = traces[(first + lane) * size + i];
                        if (count < 4)
                            lanes[4 * i + count] = Dot(source, a + i * size + free, size - free);
                    }

                    Respond(a, free, size, load);
                    for (int i = 0; i < size; i++)
                    {
                        for (int lane = 0; lane < count; lane++)
                            response[i * order + first + lane] = lanes[4 * i + lane];
                        if (count < 4)
                            state[i] = lanes[4 * i + count];
                    }

                    for (int j = 0; j < first + count; j++)
                    {
                        load[size] = -Combination(traces + j * size, 1, load, free);
                        for (int i = Math.Max(j, first); i < first + count; i++)
                            matrix[rows[i] * order + rows[j]] = matrix[rows[j] * order + rows[i]] =
                                lanes[4 * size + i - first];
                    }
                }
            }
        }
    }

    /// <summary>
    /// Turns loads (r, s) into the states (z, u) = (−A_zz⁻¹ r, s + A_Fz z), after
    /// <see cref="Dense.Factor"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Respond(double* mass, int free, int size, Four* load)
    {
        for (int i = 0; i < free; i++)
            load[i] = (load[i] + Combination(mass + i * size, 1, load, i)) * -mass[i * size + i];
        for (int i = free - 1; i >= 0; i--)
            load[i] =
                (load[i] - Combination(mass + (i + 1) * size + i, size, load + i + 1, free - 1 - i))
                * mass[i * size + i];
        for (int i = free; i < size; i++)
            load[i] += Combination(mass + i * size, 1, load, free);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four Combination(double* weights, int stride, Four* terms, int count)
    {
        var sum = Four.Zero;
        for (var end = terms + count; terms < end; terms++, weights += stride)
            sum += *terms * *weights;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double* a, double* b, int count)
    {
        double sum = 0;
        for (double* end = a + count; a < end; a++, b++)
            sum += *a * *b;
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private void Apply(CellSpace space, int start, int end, double[] multipliers, bool keep)
    {
        double[] workspace = [];
        for (int cell = start; cell < end; cell++)
        {
            var cellSides = sides.AsSpan(topology.CellStart[cell], topology.FacetsOf(cell).Length);
            int size = State(cell).Length;
            int free = size - loads.PerCell;
            int order = cellSides.Length * perFacet;
            fixed (
                double* change = Dense.Workspace(ref workspace, size + order),
                    state = State(cell)
            )
            fixed (
                double* traces = space.Traces(cellSides.Length),
                    response = &responses[responseStart[cell]]
            )
            {
                // A constant causes no flux. Taking it out first keeps the digits of the small
                // differences that do.
                double level = multipliers[(cellSides[0] >> 1) * perFacet];
                double* differences = change + size;
                double* next = differences;
                double* trace = traces;
                foreach (int side in cellSides)
                {
                    *next++ = multipliers[(side >> 1) * perFacet] - level;
                    for (int j = 1; j < perFacet; j++)
                        *next++ = multipliers[(side >> 1) * perFacet + j];
                }

                for (int i = 0; i < size; i++)
                {
                    double value =
                        state[i]
                        + (i == free ? level : 0)
                        + Dot(differences, response + i * order, order);
                    if (keep)
                        state[i] = value;
                    change[i] = i < free ? value : loads.Source[cell * loads.PerCell + i - free];
                }

                foreach (int side in cellSides)
                {
                    for (int j = 0; j < perFacet; j++, trace += size)
                        Outflows[side * perFacet + j] = Dot(change, trace, size);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Recover(CellSpace space, int start, int end, DiscreteFields fields)
    {
        for (int cell = start; cell < end; cell++)
        {
            var state = State(cell);
            state[^loads.PerCell..].CopyTo(fields.Potential.Of(cell));
            loads.OfCell(cell).CopyTo(state[^loads.PerCell..]);
            space.Recover(cell, state, fields);
        }
    }
}
