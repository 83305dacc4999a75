namespace MixedFem.Problems;

/// <summary>
/// A problem on one mesh: its names resolved, so that each cell and facet knows its data.
/// </summary>
internal sealed class ProblemData
{
    private readonly CellCoefficients folded;
    private readonly DataProofs? primalProofs;
    private DataProofs? proofs;

    /// <param name="problem">The problem.</param>
    /// <param name="mesh">
    /// A mesh that is already slit where the problem has inner conditions.
    /// </param>
    private ProblemData(Problem problem, Mesh mesh)
    {
        Problem = problem;
        Mesh = mesh;
        Data?[] all =
        [
            problem.Exact?.Potential,
            .. problem.Conductivities.Values,
            .. problem.Sources.Values,
            .. problem.Reactions.Values,
            .. problem.Forces.Values,
            .. problem.Contacts.Values,
            .. problem.Conditions.Values.SelectMany(condition => condition.Data),
        ];
        RequireDimension(all);
        IsThreadSafe = all.All(data => data?.IsThreadSafe ?? true);
        Revolution = problem.IsAxisymmetric ? new(mesh) : null;
        Conditions = new(problem, mesh, Revolution);
        var ranges = DataProofs.Coefficients(this).ToDictionary();
        Conditions.Change(ranges.Keys, (facet, condition) => condition.On(ranges[facet]));
        problem.Exact?.RequireOneSided(this);
        PeriodicData.RequirePeriodic(problem.Exact, mesh);
        Given = CellCoefficients.Of(problem, mesh);
        PointSources =
        [
            .. problem.PointSources.Select(source => new PointSource(
                this,
                source.Place,
                source.Rate
            )),
        ];
        folded = PointSources
            .Aggregate(Given, (sum, source) => source.AddTo(sum))
            .Weighted(Revolution)
            .Folded(mesh);
        HasVaryingConductivity = UsedMaterials.Any(material => !material.IsConstant);
        HasReaction = problem.Reactions.IsSet && folded.Reactions.Used.Any(c => !c.IsZero);
        HasBodyForce =
            (problem.Forces.IsSet || PointSources is not [])
            && folded.Forces.Used.Any(b => !b.IsZero);

        // New vertices on a curve shift the cells beside them, and with those any data that are
        // given by cell.
        bool isByCell =
            problem.Conductivities.Values.Any(k => k is { ByCell: not null, Function: null })
            || problem.Sources.Elsewhere.ByCell is not null;
        SurvivesRefinement = !mesh.HasChordsForCurves && !(mesh.HasCurvedParts && isByCell);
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
        Given = primal.Given;
        Revolution = primal.Revolution;
        folded = primal.folded with { Sources = primal.Given.Sources.Select(_ => source) };
        Conditions = new(primal.Conditions, conditionOf);
        HasVaryingConductivity = primal.HasVaryingConductivity;
        HasReaction = primal.HasReaction;
        IsThreadSafe = primal.IsThreadSafe;
        IsAdjoint = true;
        primalProofs = primal.proofs;
        BodyForce = bodyForce;
    }

    public Problem Problem { get; }

    public Mesh Mesh { get; }

    /// <summary>
    /// The data of the cells as the user gave them. The accessors below have them folded for the
    /// chords.
    /// </summary>
    public CellCoefficients Given { get; }

    public FacetConditions Conditions { get; }

    /// <summary>Null unless the problem is axisymmetric.</summary>
    public Revolution? Revolution { get; }

    public PointSource[] PointSources { get; } = [];

    /// <summary>Whether the solver sees other data and fields than the user does.</summary>
    public bool IsFolded => Mesh.HasCurvedCells || Revolution is not null || PointSources is not [];

    /// <summary>Whether loops that evaluate the data may run in parallel.</summary>
    public bool IsThreadSafe { get; }

    public bool HasVaryingConductivity { get; }

    public bool HasReaction { get; }

    /// <summary>Whether the user gave one, or a point source brings one.</summary>
    public bool HasBodyForce { get; }

    /// <summary>
    /// Whether a formula for K may jump inside cells, where no fixed rule sees it.
    /// </summary>
    public bool HasBranchingConductivity =>
        HasVaryingConductivity
        && new Tape() is var tape
        && Given
            .Materials.Used.Select(material => material.Varying)
            .Distinct()
            .Any(k => k?.Trace?.Invoke(tape) is not null && tape.HasBranches);

    public bool IsAdjoint { get; }

    /// <summary>
    /// Whether refined meshes have the same problem, so that their enclosures may be intersected.
    /// </summary>
    public bool SurvivesRefinement { get; }

    /// <summary>The polynomial b_h that stands for b in σ = −K(∇u − b).</summary>
    public VectorField? BodyForce => field ??= HasBodyForce ? proofs!.Force!.Field : null;

    /// <summary>
    /// The points at which the Dirichlet data jump, each with a cell that touches it.
    /// </summary>
    public IReadOnlyList<(Point Place, int Cell)> Jumps => JumpSearch.Found;

    public JumpSearch JumpSearch => field ??= new(this);

    public Evaluators Evaluators => field ??= new(this);

    public int[] BoundaryFacets => Conditions.Boundary;

    /// <summary>Those whose potential is given, or floats.</summary>
    public int[] DirichletFacets => field ??= FacetsWith(condition => condition.FixesPotential);

    public int[] RobinFacets => field ??= FacetsWith(condition => condition.HasCoefficient);

    /// <summary>
    /// The facets that have a part of the energy: the Robin facets, and then the contacts.
    /// </summary>
    public int[] ExchangeFacets => field ??= [.. RobinFacets, .. Conditions.Contacts];

    /// <summary>The materials that some cell has.</summary>
    public IEnumerable<Material> UsedMaterials => folded.Materials.Used;

    public IEnumerable<ScalarData> UsedSources => folded.Sources.Used;

    public IEnumerable<Condition> UsedConditions =>
        BoundaryFacets.Select(ConditionOf).Distinct<Condition>(ReferenceEqualityComparer.Instance);

    /// <summary>The problem on a mesh, which is first slit along its inner conditions.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="followsCurves">Whether the element can have curved cells.</param>
    public static ProblemData Of(Problem problem, Mesh mesh, bool followsCurves = true)
    {
        var slit = InnerConditions.Slit(problem, mesh);
        return new(
            problem,
            followsCurves ? SourceCone.Cleared(slit.Mended(), problem) : slit.Straight
        );
    }

    [MethodImpl(Jit.HotInline)]
    public Material MaterialOf(int cell) => folded.Materials[cell];

    [MethodImpl(Jit.HotInline)]
    public ScalarData SourceOf(int cell) => folded.Sources[cell];

    [MethodImpl(Jit.HotInline)]
    public ScalarData ReactionOf(int cell) => folded.Reactions[cell];

    public VectorData ForceOf(int cell) => folded.Forces[cell];

    /// <summary>The condition on a boundary facet or a contact.</summary>
    public Condition ConditionOf(int facet) => Conditions[facet];

    /// <summary>The volume of the solid that a cell stands for.</summary>
    public double Volume(int cell) =>
        Mesh.CellMeasure(cell) * (Revolution is null ? 1 : 2 * Math.PI * Mesh.Centroid(cell).X);

    /// <summary>The area of the surface that a facet stands for.</summary>
    public double Area(int facet) =>
        Mesh.FacetMeasure(facet)
        * (
            Revolution is null ? 1
            : Revolution.IsAxis(facet) ? 0
            : 2 * Math.PI * Mesh.MeanAbscissa(facet)
        );

    /// <summary>A function on the solid, folded as a source is for each cell.</summary>
    public Func<int, ScalarData> Density(ScalarData given)
    {
        var weighted = Revolution?.Density(given) ?? given;
        return cell =>
            Mesh.MapOf(cell) is { } map
                ? new Folding(map, Mesh.Dimension).Density(weighted)
                : weighted;
    }

    /// <summary>The same for each facet.</summary>
    public Func<int, ScalarData> DensityOnFacets(ScalarData given)
    {
        var weighted = Revolution?.Density(given) ?? given;
        return facet =>
            Mesh.MapOfFacet(facet) is { } map
                ? new Folding(map, Mesh.Dimension).OnFacet(
                    weighted,
                    Mesh.Straight.FacetNormal(facet)
                )
                : weighted;
    }

    /// <summary>
    /// K at the centroid of a simplex, for the steps that any positive weight would serve.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor TypicalConductivity(int cell) =>
        MaterialOf(cell).At(MaterialOf(cell).IsConstant ? default : Mesh.Straight.Centroid(cell));

    /// <summary>The proofs for the one element that the problem is solved with.</summary>
    public DataProofs ProofsFor(int degree) => proofs ??= new(this, degree, primalProofs);

    /// <summary>Among those of the boundary.</summary>
    public int[] FacetsWith(Predicate<Condition> test) => Conditions.Where(BoundaryFacets, test);

    /// <summary>
    /// The place of a boundary facet or a contact among the facets that have a condition.
    /// </summary>
    public int BoundaryIndexOf(int facet) => Conditions.IndexOf(facet);

    private void RequireDimension(Data?[] all)
    {
        if (
            Array.Find(all, data => data is { Dimension: > 0 } && data.Dimension != Mesh.Dimension)
            is not { } misfit
        )
            return;
        string cure =
            Mesh.Dimension == 2
                ? "(x, y) => …, and tensors with three entries."
                : "(x, y, z) => …, and tensors with six entries.";
        throw new ArgumentException(
            $"The problem has data for {misfit.Dimension}D, and the mesh is "
                + $"{Mesh.Dimension}D. Write functions as {cure}"
        );
    }
}
