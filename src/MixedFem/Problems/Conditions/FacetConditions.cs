namespace MixedFem.Problems;

/// <summary>The condition on each boundary facet and each contact, folded for its chord.</summary>
internal sealed class FacetConditions
{
    private readonly Mesh mesh;
    private readonly Condition[] ofLabel = [];
    private readonly Condition?[] contactOfLabel = [];

    /// <summary>By the facet's place in <see cref="Facets"/>.</summary>
    private readonly Condition[] conditions;

    public FacetConditions(Problem problem, Mesh mesh, Revolution? revolution)
    {
        this.mesh = mesh;
        ofLabel = problem.Conditions.Resolve(
            mesh.FacetLabels,
            mesh.FacetPartIndex,
            "boundary condition",
            "facets"
        );
        contactOfLabel = Array.ConvertAll(
            problem.Contacts.Resolve(
                mesh.FacetLabels,
                InterfaceIndex,
                "contact resistance",
                "facets"
            ),
            Contact.Of
        );
        Boundary = mesh.Topology.BoundaryFacets();
        Contacts = problem.Contacts.IsSet
            ? [.. Enumerable.Range(0, mesh.FacetCount).Where(IsContact)]
            : [];
        Facets = [.. Boundary, .. Contacts];
        conditions = Array.ConvertAll(Facets, Given);
        if (revolution is not null)
        {
            var weighted = conditions
                .Distinct()
                .ToDictionary(
                    condition => condition,
                    condition => condition.Folded(revolution, default)
                );
            var closed = FluxCondition.Of(ScalarData.Zero);
            Change(Facets, (facet, condition) =>
                revolution.IsAxis(facet) ? closed : weighted[condition]
            );
        }

        Change(Facets, (facet, condition) =>
            mesh.MapOfFacet(facet) is { } map
                ? condition.Folded(
                    new Folding(map, mesh.Dimension),
                    mesh.Straight.FacetNormal(facet)
                )
                : condition
        );
        Conductors =
        [
            .. Boundary
                .Where(facet => this[facet] is FloatingCondition)
                .GroupBy(facet => ((FloatingCondition)this[facet]).Conductor)
                .Select(facets => facets.ToArray()),
        ];

        RequireConductorsApart();
        foreach (int[] facets in Conductors)
        {
            var floating = (FloatingCondition)this[facets[0]];
            var spread = floating with
            {
                Outflow = ScalarData.Of(
                    floating.TotalOutflow
                        / AccurateSum([.. facets.Select(mesh.Straight.FacetMeasure)])
                ),
            };
            Change(facets, (_, _) => spread);
        }
    }

    /// <summary>The same kinds with other data.</summary>
    public FacetConditions(FacetConditions primal, Func<int, Condition> conditionOf)
    {
        mesh = primal.mesh;
        contactOfLabel = primal.contactOfLabel;
        Boundary = primal.Boundary;
        Contacts = primal.Contacts;
        Facets = primal.Facets;
        Conductors = primal.Conductors;
        conditions = [.. Facets.Select(conditionOf)];
    }

    /// <summary>In rising order.</summary>
    public int[] Boundary { get; }

    /// <summary>In rising order.</summary>
    public int[] Contacts { get; }

    /// <summary>Those of the boundary, and then the contacts.</summary>
    public int[] Facets { get; }

    /// <summary>The facets of each floating potential.</summary>
    public int[][] Conductors { get; }

    public Condition this[int facet] => conditions[IndexOf(facet)];

    public int IndexOf(int facet) =>
        mesh.Topology.IsBoundary(facet)
            ? Array.BinarySearch(Boundary, facet)
            : Boundary.Length + Array.BinarySearch(Contacts, facet);

    [MethodImpl(Jit.HotInline)]
    public bool IsContact(int facet) =>
        contactOfLabel[mesh.FacetLabels.LabelOf[facet]] is not null
        && !mesh.Topology.IsBoundary(facet);

    /// <summary>As the user gave it.</summary>
    public Condition Given(int facet) =>
        (mesh.Topology.IsBoundary(facet) ? ofLabel : contactOfLabel)[
            mesh.FacetLabels.LabelOf[facet]
        ]!;

    public int[] Where(int[] facets, Predicate<Condition> test) =>
        Array.FindAll(facets, facet => test(this[facet]));

    public void Change(IEnumerable<int> facets, Func<int, Condition, Condition> change)
    {
        foreach (int facet in facets)
            conditions[IndexOf(facet)] = change(facet, this[facet]);
    }

    /// <summary>Adds a constant to the potential of a conductor.</summary>
    public void Raise(int conductor, double potential) =>
        Change(Conductors[conductor], (_, condition) =>
            ((FloatingCondition)condition).Raised(potential)
        );

    private int InterfaceIndex(PartName name) =>
        mesh.FacetPartIndex(name) is var part && InnerConditions.IsInner(mesh, name)
            ? part
            : throw new ArgumentException(
                $"\"{name}\" is on the boundary, or has a condition, and a contact needs a "
                    + "cell on each side. Name inner facets with WithInterface, "
                    + "or use WithRobin with the coefficient 1/R."
            );

    private void RequireConductorsApart()
    {
        Dictionary<int, PartName?> holders = [];
        foreach (
            int facet in Conductors is []
                ? []
                : Where(Boundary, condition => condition.FixesPotential)
        )
        {
            var conductor = (this[facet] as FloatingCondition)?.Conductor;
            foreach (int vertex in mesh.VerticesOfFacet(facet).Select(mesh.Topology.OriginalOf))
            {
                if (!holders.TryAdd(vertex, conductor) && holders[vertex] != conductor)
                {
                    throw new ArgumentException(
                        $"The floating part \"{conductor ?? holders[vertex]}\" touches a "
                            + $"Dirichlet part or another floating one at {mesh.Vertex(vertex)}, "
                            + "so it cannot float. "
                            + "Put a flux or Robin condition between them. The rest of the "
                            + "boundary has u = 0 unless it is set."
                    );
                }
            }
        }
    }
}
