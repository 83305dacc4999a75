namespace MixedFem.Elements;

/// <summary>
/// One thread's view of an element's fluxes on a cell; all that the hybridised solve knows of the
/// element. A flux has the coefficients (z, F). The basis functions of z have no divergence, and Fᵢ
/// = ∫ ψᵢ div σ. Since F is the source's moments, mass is conserved in each cell by construction,
/// and what remains for z is positive definite.
/// </summary>
internal abstract class CellSpace
{
    /// <summary>
    /// Makes a cell current, and writes the matrix of ∫ K⁻¹σ·τ in the coefficients (z, F).
    /// </summary>
    public abstract void Assemble(int cell, Span<double> mass);

    /// <summary>
    /// Where the current cell's facet, counted as in <see cref="Traces"/>, stands in the mesh's
    /// list for the cell.
    /// </summary>
    public abstract int Position(int facet);

    /// <summary>
    /// The matrix that takes (z, F) to the moments ∫ μⱼ σ·n of the outward flux on each facet. It
    /// is the same for all cells with as many facets.
    /// </summary>
    public abstract double[] Traces(int facetCount);

    /// <summary>Writes ∫ b·τ over a cell, in the coefficients (z, F) of τ.</summary>
    public virtual void Force(int cell, VectorField bodyForce, Span<double> load) =>
        throw new NotSupportedException();

    /// <summary>Writes a cell's flux and divergence to the fields, as polynomials.</summary>
    public abstract void Recover(
        int cell,
        ReadOnlySpan<double> coefficients,
        DiscreteFields fields
    );
}
