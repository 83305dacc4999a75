namespace MixedFem.Problems;

/// <summary>The potential, the flux and the source of a manufactured problem, at a point.</summary>
internal readonly record struct ExactValues(double Potential, Vector Flux, double Source);

/// <summary>The known solution of a problem.</summary>
/// <param name="Potential">
/// u with its gradient: the Dirichlet data unless the user gives others.
/// </param>
/// <param name="Values">
/// Everything at once, since one evaluation of a <see cref="Jet"/> gives it all.
/// </param>
internal sealed record ExactSolution(ScalarData Potential, Func<Point, ExactValues> Values)
{
    /// <summary>Writes the formulas of the source and of the flux's components; null for plain code.</summary>
    public Func<Tape, Formula[]?>? Trace { get; init; }

    [MethodImpl(Jit.HotInline)]
    public ExactValues At(Point p)
    {
        var values = Values(p);
        ScalarData.Finite(values.Potential, "exact potential", p);
        ScalarData.Finite(values.Flux.X + values.Flux.Y + values.Flux.Z, "exact flux", p);
        ScalarData.Finite(values.Source, "source", p);
        return values;
    }

    public double PotentialAt(Point p) => Potential.At(p, "exact potential");

    public Vector Flux(Point p)
    {
        var flux = Values(p).Flux;
        ScalarData.Finite(flux.X + flux.Y + flux.Z, "exact flux", p);
        return flux;
    }

    /// <summary>σ = −K∇u and f = −K : ∇²u − div K · ∇u.</summary>
    [MethodImpl(Jit.HotInline)]
    public static ExactValues Differentiate(
        in Jet u,
        in SymmetricTensor conductivity,
        Vector divergenceOfConductivity
    )
    {
        var hessian = u.Hessian;
        double source = -conductivity.Contract(hessian) - divergenceOfConductivity.Dot(u.Gradient);

        // A harmonic u leaves only rounding, which grows without bound towards a singular corner
        // and would pass for data.
        double noise = 1e-28 * conductivity.Contract(conductivity) * hessian.Contract(hessian);
        return new(
            u.Value,
            -(conductivity * u.Gradient),
            source * source < noise && double.IsFinite(noise) ? 0 : source
        );
    }
}
