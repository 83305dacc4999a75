using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// The hybridised operator of a problem, for any element. It depends on the mesh, K and the kinds
/// of condition, and solves for any number of loads. The first solve prepares the linear solver,
/// and disposal frees it.
/// </summary>
internal sealed class HybridOperator : IDisposable
{
    private readonly ProblemData data;

    private IPreparedSolver? prepared;

    public HybridOperator(ProblemData data, Element element, LinearSolver solver)
    {
        var mesh = data.Mesh;
        element.RequireFit(mesh);

        RequireMemory(mesh, element);
        this.data = data;
        Solver = solver;
        Element = element;
        Pieces = new(data, element.Degree);

        var isFixed = new bool[mesh.FacetCount];
        foreach (int facet in data.DirichletFacets)
            isFixed[facet] = true;
        var integrals = new Integrals(data, element.Degree);
        System = new(mesh, element.PerFacet(mesh.Dimension), isFixed);
        Cells = new(data, element, integrals, System);
        var moments = new FacetMoments(data, element);
        Contacts =
        [
            .. data
                .Conditions.Contacts.GroupBy(mesh.Topology.FirstCell)
                .Select(facets => new ContactCell(System, facets.Key, [.. facets], facet =>
                    moments.Matrix(facet)!
                )),
        ];
        JumpWeights = Weights();
        AddConditions(moments);
    }

    public Element Element { get; }

    public LinearSolver Solver { get; }

    public Pieces Pieces { get; }

    /// <summary>Until the first solve it is singular where a piece floats.</summary>
    public HybridSystem System { get; }

    public CondensedCells Cells { get; }

    public ContactCell[] Contacts { get; }

    /// <summary>The matrix H of each facet whose condition has one.</summary>
    public Dictionary<int, double[]> FacetMatrices { get; } = [];

    /// <summary>
    /// For each facet, the factor that turns a flux through it into the root of an energy.
    /// </summary>
    public double[] JumpWeights { get; }

    public DiscreteFields Solve(Load load)
    {
        Pieces.Balance(load);
        try
        {
            if (prepared is null)
            {
                AnchorFloatingPieces();
                prepared = Solver.Prepare(System, Cancellation.Token);
                if (data.Conditions.Conductors is [_, ..] conductors)
                    prepared = new Conductors(System, conductors, prepared);
            }

            return new HybridSolve(this, load, Levels.Of(this, load)).Run(prepared);
        }
        catch (SolverException failure) when (failure.IsNumerical && Contrast() > 1e6)
        {
            throw new SolverException(
                Invariant(
                    $"The flux cannot be found accurately at a contrast of {Contrast():0.#e0} in the conductivity. "
                )
                    + "Lower the contrast to 1e8, which changes the solution by about 1e-8, "
                    + "or replace the best conductor with a Dirichlet condition "
                    + $"and the worst with a flux condition. {failure.Message}",
                failure
            );
        }
        catch (SolverException failure)
            when (failure.IsNumerical && (data.HasReaction || Contacts is [_, ..]))
        {
            throw new SolverException(
                "The flux cannot be found accurately. If only a tiny reaction or a huge contact "
                    + "resistance holds the level of u in some part, that level is lost in "
                    + "rounding. Keep c L² / K above 1e-10 and R K / L below 1e12 for a part of "
                    + "size L, or leave the reaction out and make the contact a wall. "
                    + failure.Message,
                failure
            );
        }
    }

    public void Dispose() => prepared?.Dispose();

    private static void RequireMemory(Mesh mesh, Element element)
    {
        int d = mesh.Dimension;
        double Entries(int facets)
        {
            double order = facets * element.PerFacet(d);
            double size =
                element.SolenoidalCount(d, facets) + Polynomials.Count(d, element.PotentialDegree);
            return Math.Max(order * order, size * (size + 1) / 2);
        }

        double entries = mesh.IsSimplicial
            ? mesh.CellCount * Entries(d + 1)
            : Enumerable
                .Range(0, mesh.CellCount)
                .Sum(cell => Entries(mesh.Topology.FacetsOf(cell).Length));
        string work = Invariant($"{element} with {element.UnknownsOn(mesh):N0} unknowns");
        string cure = "Use a coarser mesh or a lower degree.";
        MemoryBudget.Require(16 * entries + 80.0 * element.UnknownsOn(mesh), work, cure);
        if (entries > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                Invariant($"{work} would need {8 * entries / 1e9:N1} GB in one array, ")
                    + $"past the limit of 17 GB. {cure}"
            );
        }
    }

    /// <summary>A boundary facet has one cell, whose matrix takes the facet's own.</summary>
    private void AddConditions(FacetMoments moments)
    {
        var mesh = data.Mesh;
        int n = System.UnknownsPerFacet;
        foreach (int facet in data.BoundaryFacets)
        {
            if (moments.Matrix(facet) is not { } matrix)
                continue;
            FacetMatrices[facet] = matrix;
            int cell = mesh.Topology.FirstCell(facet);
            for (int i = 0; i < n; i++)
                Dense.AddScaled(System.DiagonalBlockRow(cell, facet, i), 1, matrix.AsSpan(i * n));
        }
    }

    private double[] Weights()
    {
        var topology = data.Mesh.Topology;
        var weights = HugePages.Uninitialised<double>(topology.FacetCount);
        Loops.For(weights.Length, [MethodImpl(Jit.Hot)] (start, end) =>
        {
            for (int facet = start; facet < end; facet++)
            {
                System.Prefetch(Math.Min(facet + HybridSystem.Ahead, end - 1));
                double diagonal = 0;
                foreach (int cell in topology.CellsOf(facet))
                    diagonal += System.DiagonalBlockRow(cell, facet, 0)[0];
                weights[facet] = 1 / Math.Sqrt(diagonal);
            }
        });
        return weights;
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
        {
            int anchor = piece.MaxBy(cell => System.CellMatrix(cell)[0]);
            System.WritableMatrix(anchor)[0] *= 2;
        }
    }

    private double Contrast()
    {
        double lowest = double.PositiveInfinity;
        double highest = 0;
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
        {
            var material = data.MaterialOf(cell);
            var centre = data.Mesh.Straight.Centroid(cell);
            lowest = Math.Min(lowest, material.SmallestAt(centre));
            highest = Math.Max(highest, material.LargestAt(centre));
        }

        return highest / lowest;
    }
}
