using MixedFem.Estimators;

namespace MixedFem;

/// <summary>
/// An a posteriori error estimator. For one of your own, see <see cref="FromTerms"/>, or derive
/// from this class.
/// </summary>
public abstract class Estimator
{
    /// <summary>
    /// A sharp upper bound on the flux's error in the energy norm, for RT and BDM of any degree.
    /// The default on simplices.
    /// </summary>
    public static Estimator Guaranteed { get; } =
        new Named(nameof(Guaranteed), OnSimplices, EnergyBound.Guaranteed);

    /// <summary>
    /// The upper bound (30) of Ainsworth (2007) on the flux's error in the energy norm, for RT0 on
    /// triangles.
    /// </summary>
    public static Estimator Ainsworth { get; } =
        new Named(nameof(Ainsworth), LowestOrderIn2D, EnergyBound.Ainsworth);

    /// <summary>
    /// The upper bound (31) of Ainsworth (2007), which adds the error of the divergence.
    /// </summary>
    public static Estimator AinsworthHdiv { get; } =
        new Named(nameof(AinsworthHdiv), LowestOrderIn2D, EnergyBound.AinsworthHdiv);

    /// <summary>
    /// The residual estimator (22) of Barrios, Bustinza and Campos (2020); with flux conditions it
    /// is their (58).
    /// </summary>
    public static Estimator Barrios2020 { get; } =
        new Named(nameof(Barrios2020), OnSimplices, Barrios.Of2020);

    /// <summary>
    /// The residual estimator (3.16) of Barrios, Bustinza and Campos (2022); in 3D it is their
    /// (3.31).
    /// </summary>
    public static Estimator Barrios2022 { get; } =
        new Named(nameof(Barrios2022), OnSimplices, Barrios.Of2022);

    /// <summary>
    /// The estimator (3.3) of Lovadina and Stenberg (2006), from the postprocessed potential.
    /// </summary>
    public static Estimator LovadinaStenberg { get; } =
        new Named(nameof(LovadinaStenberg), OnSimplices, Estimators.LovadinaStenberg.Estimate);

    /// <summary>
    /// The estimator Θ of Cangiani and Munar (2019), Theorem 5.11. The default for virtual
    /// elements.
    /// </summary>
    public static Estimator CangianiMunar { get; } =
        new Named(nameof(CangianiMunar), IsVirtual, Estimators.CangianiMunar.Postprocessed);

    /// <summary>
    /// The variant of Cangiani and Munar's Remark 5.5, with the projected flux in place of the
    /// postprocessed one.
    /// </summary>
    public static Estimator CangianiMunarProjected { get; } =
        new Named(nameof(CangianiMunarProjected), IsVirtual, Estimators.CangianiMunar.Projected);

    /// <summary>The name in tables and legends.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>An estimator from a function that gives the terms for a solution.</summary>
    /// <param name="name">The name in tables and legends.</param>
    /// <param name="terms">
    /// Made with <see cref="EstimateTerm.OverCells"/> and <see cref="EstimateTerm.OverFacets"/>.
    /// </param>
    /// <param name="norm">
    /// The norm of the error that it estimates. By default the flux's energy norm.
    /// </param>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static Estimator FromTerms(
        string name,
        Func<Solution, IEnumerable<EstimateTerm>> terms,
        ErrorNorm? norm = null
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(terms);
        return new Named(
            name,
            (_, _) => true,
            (solution, _) => new(solution, name, terms(solution), norm),
            isBuiltIn: false
        );
    }

    /// <summary>Estimates the error of a solution.</summary>
    /// <exception cref="ArgumentException">
    /// The estimator does not apply to this element or mesh, or is a paper's and does not cover a
    /// term of the problem.
    /// </exception>
    public abstract Estimate Estimate(Solution solution);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static Estimator DefaultFor(Element element) =>
        element.HasPolynomialFlux ? Guaranteed : CangianiMunar;

    internal void RequireFit(Element element, Mesh mesh)
    {
        if (Fits(element, mesh))
            return;
        Estimator[] all =
        [
            Guaranteed,
            Ainsworth,
            AinsworthHdiv,
            Barrios2020,
            Barrios2022,
            LovadinaStenberg,
            CangianiMunar,
            CangianiMunarProjected,
        ];
        throw new ArgumentException(
            $"Estimator.{Name} does not apply to {element} on {mesh.CellKind}. These do: "
                + $"{string.Join(", ", all.Where(other => other.Fits(element, mesh)).Select(other => $"Estimator.{other.Name}"))}."
        );
    }

    private protected virtual bool Fits(Element element, Mesh mesh) => true;

    private static bool OnSimplices(Element element, Mesh mesh) => element.HasPolynomialFlux;

    private static bool LowestOrderIn2D(Element element, Mesh mesh) =>
        element is { HasPolynomialFlux: true, Degree: 0 } && mesh.Dimension == 2;

    private static bool IsVirtual(Element element, Mesh mesh) => !element.HasPolynomialFlux;

    private sealed class Named(
        string name,
        Func<Element, Mesh, bool> fits,
        Func<Solution, string, Estimate> estimate,
        bool isBuiltIn = true
    ) : Estimator
    {
        public override string Name => name;

        public override Estimate Estimate(Solution solution)
        {
            ArgumentNullException.ThrowIfNull(solution);
            RequireFit(solution.Element, solution.Mesh);
            if (this != Guaranteed && isBuiltIn && solution.Problem.WiderTerm is { } term)
                throw new ArgumentException(
                    $"Estimator.{Name} does not cover {term}, which its paper does not "
                        + "have. Estimator.Guaranteed does, with Element.RaviartThomas or "
                        + "BrezziDouglasMarini."
                );
            return estimate(solution, name);
        }

        private protected override bool Fits(Element element, Mesh mesh) => fits(element, mesh);
    }
}
