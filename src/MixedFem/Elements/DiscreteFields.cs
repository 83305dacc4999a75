using MixedFem.Problems;

namespace MixedFem.Elements;

/// <summary>What a solve leaves behind.</summary>
internal sealed class DiscreteFields(ProblemData data, Element element)
{
    private readonly int perFacet = element.PerFacet(data.Mesh.Dimension);
    private readonly double[] boundaryFlux = new double[
        data.Conditions.Facets.Length * element.PerFacet(data.Mesh.Dimension)
    ];

    public VectorField Flux { get; } =
        new("flux", data.Mesh, element.FluxDegree) { IsWeighted = data.Revolution is not null };

    public ScalarField Potential { get; } = new("potential", data.Mesh, element.PotentialDegree);

    public ScalarField Divergence { get; } =
        new("divergence", data.Mesh, element.PotentialDegree)
        {
            IsDensity = true,
            IsWeighted = data.Revolution is not null,
        };

    /// <summary>
    /// With a reaction, on simplices: the projection of c u_h that the cells balance.
    /// </summary>
    public ScalarField? Uptake { get; } =
        data.HasReaction && element.HasPolynomialFlux
            ? new("uptake", data.Mesh, element.PotentialDegree)
            : null;

    /// <summary>∫ σ_h·n on each facet, out of its first cell.</summary>
    public double[] FacetFlux { get; } = HugePages.Zeros<double>(data.Mesh.FacetCount);

    /// <summary>
    /// The jumps of σ_h·n that the solver left, each as the root of an energy, added up.
    /// </summary>
    public double Imbalance { get; set; }

    /// <summary>
    /// For virtual elements, the unscaled stabilising term of each cell: it measures what the
    /// polynomial flux misses.
    /// </summary>
    public double[] Stabilisation { get; } =
        new double[element.HasPolynomialFlux ? 0 : data.Mesh.CellCount];

    /// <summary>
    /// The moments ∫ μⱼ σ_h·n on a boundary facet or a contact. A virtual flux has them exactly
    /// too.
    /// </summary>
    public Span<double> NormalMoments(int facet) =>
        boundaryFlux.AsSpan(data.BoundaryIndexOf(facet) * perFacet, perFacet);
}
