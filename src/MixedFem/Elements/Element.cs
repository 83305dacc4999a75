using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem;

/// <summary>A pair of spaces for the flux and the potential.</summary>
public abstract class Element
{
    private protected Element(string family, int k, int lowest, int highest)
    {
        if (k < lowest || k > highest)
        {
            throw new ArgumentOutOfRangeException(
                nameof(k),
                Invariant(
                    $"There is no {family}{k}: the degree must be from {lowest} to {highest}."
                )
            );
        }

        Name = Invariant($"{family}{k}");
        Degree = k;
    }

    /// <summary>A short name, such as RT0.</summary>
    public string Name { get; }

    /// <summary>The degree k of the normal flux on a facet.</summary>
    public int Degree { get; }

    /// <summary>
    /// Whether a solution's flux field is the discrete flux itself, which a guaranteed bound needs.
    /// For a virtual element it is only a projection.
    /// </summary>
    internal abstract bool HasPolynomialFlux { get; }

    internal abstract int FluxDegree { get; }

    internal abstract int PotentialDegree { get; }

    /// <summary>
    /// Raviart–Thomas on triangles (k from 0 to 10) and tetrahedra (k from 0 to 5). The flux and
    /// the potential converge at the rate k + 1.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such degree.</exception>
    public static Element RaviartThomas(int k) => new SimplexElement("RT", k, potentialDegree: k);

    /// <summary>
    /// Brezzi–Douglas–Marini on triangles (k from 1 to 10) and tetrahedra (k from 1 to 5). The flux
    /// converges at the rate k + 1, the potential at the rate k.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such degree.</exception>
    public static Element BrezziDouglasMarini(int k) =>
        new SimplexElement("BDM", k, potentialDegree: k - 1);

    /// <summary>
    /// Mixed virtual elements on any polygons, for k from 0 to 4. The flux and the potential
    /// converge at the rate k + 1.
    /// </summary>
    /// <param name="k">The degree.</param>
    /// <param name="stabilisation">
    /// The factor of the stabilising term. By default it is the cell's mean of K⁻¹, so that scaling
    /// K only scales the solution. Cangiani and Munar take 1.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// There is no such degree, or the stabilisation is not positive.
    /// </exception>
    public static Element Virtual(int k, double? stabilisation = null) =>
        new VirtualElement(k, stabilisation);

    /// <summary>
    /// The number of unknowns N of the mixed system on a mesh: flux and potential, the constrained
    /// ones included.
    /// </summary>
    public long UnknownsOn(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        int d = mesh.Dimension;
        int perFacet = PerFacet(d);
        int potential = Polynomials.Count(d, PotentialDegree);
        long inner =
            (long)mesh.CellCount * (SolenoidalCount(d, d + 1) + 2 * potential - (d + 1) * perFacet);
        return (long)mesh.FacetCount * perFacet + inner;
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal int PerFacet(int dimension) => Polynomials.Count(dimension - 1, Degree);

    /// <summary>
    /// The dimension of the fluxes without divergence on a cell with so many facets.
    /// </summary>
    internal abstract int SolenoidalCount(int dimension, int facetCount);

    /// <summary>Throws if the element does not fit the mesh.</summary>
    internal abstract void RequireFit(Mesh mesh);

    /// <summary>
    /// The refinement that was asked for, or the default. Throws if the element would not fit the
    /// meshes that it makes.
    /// </summary>
    internal abstract Refinement RefinementFor(Mesh mesh, Refinement? refinement);

    internal abstract CellSpace NewSpace(ProblemData data, Integrals integrals);
}
