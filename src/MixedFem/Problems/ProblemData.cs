namespace MixedFem.Problems;

/// <summary>
/// A problem on one mesh: its names resolved, so that each cell and facet knows its data.
/// </summary>
internal sealed class ProblemData
{
    private readonly Material[] materials;
    private readonly int[] materialOf;
    private readonly ScalarData[] sources;
    private readonly int[] sourceOf;
    private readonly int[] givenSourceOf;
    private readonly Condition[] conditions;
    private readonly DataProofs? primalProofs;
    private DataProofs? proofs;

    /// <summary>The facets whose condition takes a form of its own there.</summary>
    private readonly Dictionary<int, Condition> ownConditions = [];

    public ProblemData(Problem problem, Mesh mesh)
    {
        Problem = problem;
        Mesh = mesh;
        var conductivities = problem.Conductivities.Resolve(
            mesh.CellLabels,
            mesh.RegionIndex,
            "conductivity",
            "cells"
        );
        sources = problem.Sources.Resolve(mesh.CellLabels, mesh.RegionIndex, "source", "cells");
        conditions = problem.Conditions.Resolve(
            mesh.FacetLabels,
            BoundaryPartIndex,
            "boundary condition",
            "facets"
        );

        Data?[] all =
        [
            problem.Exact?.Potential,
            .. conductivities,
            .. sources,
            .. conditions.SelectMany(condition => condition.Data),
        ];
        if (
            Array.Find(all, data =>
                data is { Dimension: > 0 } && data.Dimension != mesh.Dimension
            ) is
            { } misfit
        )
        {
            throw new ArgumentException(
                $"The problem has data for {misfit.Dimension}D, and the mesh is {mesh.Dimension}D. Write functions as "
                    + (
                        mesh.Dimension == 2
                            ? "(x, y) => …, and tensors with three entries."
                            : "(x, y, z) => …, and tensors with six entries."
                    )
            );
        }

        IsThreadSafe = all.All(data => data?.IsThreadSafe ?? true);
        BoundaryFacets = mesh.Topology.BoundaryFacets();
        foreach (int facet in BoundaryFacets)
        {
            var condition = ConditionOf(facet);
            if (mesh.MapOfFacet(facet) is { } map)
                condition = condition.Folded(
                    new(map, mesh.Dimension),
                    mesh.Straight.FacetNormal(facet)
                );

            if (!ReferenceEquals(condition, ConditionOf(facet)))
                ownConditions[facet] = condition;
        }

        foreach (var (facet, coefficient) in DataProofs.Coefficients(this))
            ownConditions[facet] = ConditionOf(facet).On(coefficient);
        DirichletFacets = FacetsWith(condition => condition.FixesPotential);
        RobinFacets = FacetsWith(condition => condition.HasCoefficient);
        if (problem.Exact is { } exact)
            RequireOneSided(exact);
        PeriodicData.RequirePeriodic(problem.Exact, mesh);
        (sources, sourceOf) = Sources(sources);
        (materials, materialOf) = Materials(conductivities);
        givenSourceOf = sourceOf;
        (materials, materialOf) = Folded(materials, materialOf, (folding, material) =>
            folding.Conductivity(material)
        );
        (sources, sourceOf) = Folded(sources, sourceOf, (folding, source) =>
            folding.Density(source)
        );
        HasVaryingConductivity =
            (mesh.HasCurvedCells || conductivities.Any(k => k.Function is not null))
            && UsedMaterials.Any(material => !material.IsConstant);

        // New vertices on a curve shift the cells beside them, and with those any data that are given by cell.
        SurvivesRefinement =
            !mesh.HasChordsForCurves
            && !(
                mesh.HasCurvedParts
                && (
                    conductivities.Any(k => k is { ByCell: not null, Function: null })
                    || problem.Sources.Elsewhere.ByCell is not null
                )
            );
    }

    /// <summary>An adjoint problem: the same operator with other data.</summary>
    public ProblemData(
        ProblemData primal,
        ScalarData source,
        VectorField? bodyForce,
        Func<int, Condition> conditionOf
    )
    {
        Problem = new();
        Mesh = primal.Mesh;
        materials = primal.materials;
        materialOf = primal.materialOf;
        HasVaryingConductivity = primal.HasVaryingConductivity;
        BoundaryFacets = primal.BoundaryFacets;
        DirichletFacets = primal.DirichletFacets;
        RobinFacets = primal.RobinFacets;
        IsThreadSafe = primal.IsThreadSafe;
        IsAdjoint = true;
        primalProofs = primal.proofs;
        sources = Array.ConvertAll(primal.sources, _ => source);
        sourceOf = givenSourceOf = primal.givenSourceOf;
        BodyForce = bodyForce;
        conditions = [];
        ownConditions = BoundaryFacets.ToDictionary(facet => facet, conditionOf);
    }

    public Problem Problem { get; }

    public Mesh Mesh { get; }

    /// <summary>Whether loops that evaluate the data may run in parallel.</summary>
    public bool IsThreadSafe { get; }

    public bool HasVaryingConductivity { get; }

    /// <summary>Whether a formula for K may jump inside cells, where no fixed rule sees it.</summary>
    public bool HasBranchingConductivity =>
        HasVaryingConductivity
        && new Tape() is var tape
        && UsedMaterials
            .Select(material => (material.Given ?? material).Varying)
            .Distinct()
            .Any(k => k?.Trace?.Invoke(tape) is not null && tape.HasBranches);

    public bool IsAdjoint { get; }

    /// <summary>Whether refined meshes have the same problem, so that their enclosures may be intersected.</summary>
    public bool SurvivesRefinement { get; }

    /// <summary>b in σ = −K(∇u − b), of the flux's degree at most.</summary>
    public VectorField? BodyForce { get; }

    /// <summary>The points at which the Dirichlet data jump, each with a cell that touches it.</summary>
    public IReadOnlyList<(Point Place, int Cell)> Jumps => JumpSearch.Found;

    public JumpSearch JumpSearch => field ??= new(this);

    public Evaluators Evaluators => field ??= new(this);

    /// <summary>In rising order.</summary>
    public int[] BoundaryFacets { get; }

    public int[] DirichletFacets { get; }

    public int[] RobinFacets { get; }

    /// <summary>The materials that some cell has.</summary>
    public IEnumerable<Material> UsedMaterials => Used(materials, materialOf);

    public IEnumerable<ScalarData> UsedSources => Used(sources, sourceOf);

    public IEnumerable<Condition> UsedConditions =>
        BoundaryFacets.Select(ConditionOf).Distinct<Condition>(ReferenceEqualityComparer.Instance);

    [MethodImpl(Jit.HotInline)]
    public Material MaterialOf(int cell) => materials[materialOf[cell]];

    /// <summary>
    /// K at the centroid of a simplex, for the steps that any positive weight would serve.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor TypicalConductivity(int cell) =>
        MaterialOf(cell).At(MaterialOf(cell).IsConstant ? default : Mesh.Straight.Centroid(cell));

    /// <summary>The proofs for the one element that the problem is solved with.</summary>
    public DataProofs ProofsFor(int degree) => proofs ??= new(this, degree, primalProofs);

    [MethodImpl(Jit.HotInline)]
    public ScalarData SourceOf(int cell) => sources[sourceOf[cell]];

    /// <summary>The condition on a boundary facet.</summary>
    [MethodImpl(Jit.HotInline)]
    public Condition ConditionOf(int facet) =>
        ownConditions.Count > 0 && ownConditions.TryGetValue(facet, out var own)
            ? own
            : conditions[Mesh.FacetLabels.LabelOf[facet]];

    // The three above are folded for the chords of curved cells, and these are as the user gave them.
    public Material GivenMaterialOf(int cell) => MaterialOf(cell).Given ?? MaterialOf(cell);

    public ScalarData GivenSourceOf(int cell) => sources[givenSourceOf[cell]];

    public Condition GivenConditionOf(int facet) => conditions[Mesh.FacetLabels.LabelOf[facet]];

    public int[] FacetsWith(Predicate<Condition> test) =>
        Array.FindAll(BoundaryFacets, facet => test(ConditionOf(facet)));

    /// <summary>A boundary facet's place in <see cref="BoundaryFacets"/>.</summary>
    public int BoundaryIndexOf(int facet) => Array.BinarySearch(BoundaryFacets, facet);

    [MethodImpl(Jit.Hot)]
    private static IEnumerable<T> Used<T>(T[] values, int[] indices)
    {
        var used = new bool[values.Length];
        foreach (int index in indices)
            used[index] = true;
        return values.Where((_, index) => used[index]);
    }

    /// <summary>
    /// On a slit, an angle has the value of one side for both, and the other side would get wrong
    /// data in silence.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void RequireOneSided(ExactSolution exact)
    {
        foreach (int facet in FacetsWith(condition => condition.IsExact))
        {
            var centre = Mesh.Straight.FacetCentroid(facet);
            var step =
                -1e-6
                * Mesh.Straight.CellMeasure(Mesh.Topology.FirstCell(facet))
                / Mesh.Straight.FacetMeasure(facet)
                * Mesh.Straight.FacetNormal(facet);
            var on = exact.Values(centre);
            var near = exact.Values(centre + step);
            var further = exact.Values(centre + 2 * step);
            bool Jumps(double a, double b, double c, double size) =>
                Math.Abs(a - b) > 100 * Math.Abs(b - c) + 1e-3 * size;
            var normal = Mesh.Straight.FacetNormal(facet);
            if (
                ConditionOf(facet).FixesPotential
                    ? Jumps(
                        on.Potential,
                        near.Potential,
                        further.Potential,
                        Math.Abs(on.Potential) + Math.Abs(near.Potential)
                    )
                    : Jumps(
                        on.Flux.Dot(normal),
                        near.Flux.Dot(normal),
                        further.Flux.Dot(normal),
                        on.Flux.Length + near.Flux.Length
                    )
            )
            {
                throw new ArgumentException(
                    $"The manufactured solution has another value on the boundary at {centre} than just inside, "
                        + "as an angle has on one side of a slit. "
                        + "Give the data of that boundary part with WithDirichlet or WithNormalFlux."
                );
            }
        }
    }

    /// <summary>Gives each curved cell a value of its own.</summary>
    private (T[], int[]) Folded<T>(T[] values, int[] indices, Func<Folding, T, T> fold)
    {
        if (Mesh.CurvedCells is not [_, ..] cells)
            return (values, indices);
        int[] own = [.. indices];
        foreach (var (rank, cell) in cells.Index())
            own[cell] = values.Length + rank;
        return (
            [
                .. values,
                .. cells.Select(cell =>
                    fold(new(Mesh.MapOf(cell)!, Mesh.Dimension), values[indices[cell]])
                ),
            ],
            own
        );
    }

    private int BoundaryPartIndex(PartName name)
    {
        int part = Mesh.FacetPartIndex(name);
        return Mesh.FacetLabels.Members(part).All(Mesh.Topology.IsBoundary)
            ? part
            : throw new ArgumentException(
                $"\"{name}\" has facets between two cells, and a condition can hold only on the boundary. "
                    + "Name the boundary facets with WithBoundary, or leave the condition out."
            );
    }

    /// <summary>
    /// A source that is given by cell becomes a constant one for each of its values.
    /// </summary>
    private (ScalarData[], int[]) Sources(ScalarData[] ofLabel)
    {
        if (Problem.Sources.Elsewhere.ByCell?.Invoke(Mesh) is not { } values)
            return (ofLabel, Mesh.CellLabels.LabelOf);
        List<ScalarData> list = [.. ofLabel];
        int[] indices = [.. Mesh.CellLabels.LabelOf];
        Dictionary<double, int> known = [];
        for (int cell = 0; cell < indices.Length; cell++)
        {
            if (ofLabel[indices[cell]].ByCell is null)
                continue;
            if (known.TryAdd(values[cell], list.Count))
                list.Add(ScalarData.Of(values[cell]));
            indices[cell] = known[values[cell]];
        }

        return ([.. list], indices);
    }

    private (Material[], int[]) Materials(ConductivityData[] ofLabel)
    {
        List<Material> list =
        [
            .. ofLabel.Select(k =>
                k.Constant is { } value
                    ? new Material(value, Mesh.Dimension)
                    : new(k, Mesh.Dimension)
            ),
        ];
        int[] indices = Mesh.CellLabels.LabelOf;
        var byCell = ofLabel.Distinct().ToDictionary(k => k, k => k.ByCell?.Invoke(Mesh));
        var valuesOfLabel = Array.ConvertAll(ofLabel, k => byCell[k]);
        if (byCell.Values.Any(values => values is not null))
        {
            indices = [.. indices];
            Dictionary<SymmetricTensor, int> known = [];
            for (int cell = 0; cell < indices.Length; cell++)
            {
                if (valuesOfLabel[indices[cell]]?.Invoke(cell) is not { } value)
                    continue;
                if (known.TryAdd(value, list.Count))
                    list.Add(new(value, Mesh.Dimension));
                indices[cell] = known[value];
            }
        }

        return ([.. list], indices);
    }
}
