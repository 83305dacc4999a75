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
    /// <summary>
    /// Writes the formulas of the source and of the flux's components; null for plain code.
    /// </summary>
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

    /// <summary>
    /// On a slit, an angle has the value of one side for both, and the other side would get wrong
    /// data in silence.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void RequireOneSided(ProblemData data)
    {
        foreach (int facet in data.FacetsWith(condition => condition.IsExact))
        {
            var centre = data.Mesh.Straight.FacetCentroid(facet);
            var step =
                -1e-6
                * data.Mesh.Straight.CellMeasure(data.Mesh.Topology.FirstCell(facet))
                / data.Mesh.Straight.FacetMeasure(facet)
                * data.Mesh.Straight.FacetNormal(facet);
            var on = Values(centre);
            var near = Values(centre + step);
            var further = Values(centre + 2 * step);
            bool Jumps(double a, double b, double c, double size) =>
                Math.Abs(a - b) > 100 * Math.Abs(b - c) + 1e-3 * size;
            var normal = data.Mesh.Straight.FacetNormal(facet);
            if (
                data.ConditionOf(facet).FixesPotential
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
                    "The manufactured solution has another value on the boundary at "
                        + $"{centre} than just inside, "
                        + "as an angle has on one side of a slit. "
                        + "Give the data of that boundary part with WithDirichlet or "
                        + "WithNormalFlux."
                );
            }
        }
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
