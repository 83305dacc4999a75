namespace MixedFem.Problems;

/// <summary>
/// A point source is split off as a known potential Γ: the fundamental solution G, less its Taylor
/// polynomial in w = 1 − r²/ρ², and zero beyond ρ. The rest of u is regular. It has the smooth
/// source W that the polynomial leaves, less c Γ, and a bounded body force where K is not the
/// constant that G was made for.
/// </summary>
internal sealed class PointSource
{
    /// <summary>W is a multiple of this power of w.</summary>
    private const int Smoothness = 8;

    /// <summary>Keeps the range of ln r² finite, and changes less than rounding does.</summary>
    private const double Core = 1e-32;

    private readonly ProblemData data;
    private readonly SourceCone cone;
    private readonly double rate;

    /// <summary>That of G, which on the axis is 3.</summary>
    private readonly int dimension;

    /// <summary>The Taylor coefficients of G in w.</summary>
    private readonly double[] taylor = new double[Smoothness + 3];

    /// <summary>The sum of the cells' angles, each times its multiple of K.</summary>
    private readonly double opening;
    private readonly double amplitude;

    /// <summary>The number g for which K∇Γ = g (x − x₀), with the K of the tip.</summary>
    private readonly ScalarData slope;

    public PointSource(ProblemData data, Point place, double rate)
    {
        this.data = data;
        this.rate = rate;
        cone = new(data, place);
        dimension = Pole.IsOnAxis ? 3 : data.Mesh.Dimension;
        taylor[0] = dimension - 2;
        taylor[1] = 0.5;
        for (int j = 1; j < taylor.Length - 1; j++)
            taylor[j + 1] = taylor[j] * (j + dimension / 2.0 - 1) / (j + 1);
        opening = Pole.Touching.Sum(cell => cone.Multiple(cell) * cone.Angle(cell));
        double girth =
            cone.IsRing ? Revolution.Girth(Place)
            : Pole.IsOnAxis ? Math.Sqrt(Pole.Shape.XX)
            : 1;
        amplitude =
            rate / (opening * girth * Pole.VolumeOfMetric * Math.Pow(cone.Radius, dimension - 2));
        Potential = Radial(s => s < 1 ? Singularity(s) : 0);
        slope = Radial(s => s < 1 ? Slope(s) : 0);
        Smoothed = Spread(
            Radial(s =>
                amplitude
                * 4
                * (Smoothness + 2)
                * (Smoothness + 1)
                * taylor[^1]
                / Square(cone.Radius)
                * JetMath.Pow(JetMath.Max(1 - s, 0), Smoothness)
            )
        );
    }

    public Pole Pole => cone.Pole;

    public Point Place => Pole.Position;

    /// <summary>The cells outside which Γ is zero.</summary>
    public int[] Cells => cone.Cells;

    /// <summary>Γ.</summary>
    public ScalarData Potential { get; }

    /// <summary>W, for the K of the tip.</summary>
    public ScalarData Smoothed { get; }

    /// <summary>
    /// Whether ∫ Γ over a region is known. The two sides of a ring have other weights.
    /// </summary>
    public bool HasIntegrals => !cone.IsRing;

    public SourceFluxes Fluxes => field ??= new(data, this);

    public double Multiple(int cell) => cone.Multiple(cell);

    /// <summary>
    /// ∫ Γ over the cones of some of the cells at the tip, by Green's formula with r².
    /// </summary>
    public double Integral(IEnumerable<int> cells) =>
        HasIntegrals || !Pole.Sides.Any()
            ? rate
                * Square(cone.Radius)
                / (2 * (dimension + 2 * Smoothness + 2))
                * cells.Sum(cone.Angle)
                / opening
            : throw new ArgumentException(
                $"The ring source at {Place} lies on the boundary of a piece whose level "
                    + "nothing fixes. Move it inside, or give the potential on a part of the "
                    + "boundary."
            );

    /// <summary>The part of the rate that starts in a cell.</summary>
    public double RateIn(int cell) =>
        Pole.Touching.Contains(cell) ? rate * cone.Multiple(cell) * cone.Angle(cell) / opening : 0;

    /// <summary>The known flux, whose divergence is the point source less W.</summary>
    public Vector Flux(Point p, int cell) =>
        -cone.Multiple(cell) * Thinning(p) * slope.Function!(p) * (p - Place);

    /// <summary>The data of the regular part.</summary>
    public CellCoefficients AddTo(CellCoefficients given) =>
        given with
        {
            Sources = given.Sources.With(
                Cells,
                cell =>
                    ((ScalarData F, ScalarData C, double Multiple)?)
                        (given.Sources[cell], given.Reactions[cell], cone.Multiple(cell)),
                key =>
                    key.C.IsZero
                        ? key.F.Plus(key.Multiple, Smoothed)
                        : key.F.Plus(key.Multiple, Smoothed).Plus(-1, key.C.Times(Potential))
            ),
            Forces = given.Forces.With(
                cone.IsExact ? [] : Cells,
                cell =>
                    ((VectorData B, Material K, double Multiple)?)
                        (given.Forces[cell], given.Materials[cell], cone.Multiple(cell)),
                key =>
                    VectorData.Of(axis =>
                        axis < data.Mesh.Dimension
                            ? key.B[axis].Plus(1, slope.Times(Misfit(key.K, key.Multiple, axis)))
                            : ScalarData.Zero
                    )
            ),
        };

    /// <summary>A ring has the plane's flux, spread over its girth.</summary>
    private double Thinning(Point p) => cone.IsRing ? Place.X / Math.Max(p.X, Place.X / 4) : 1;

    private ScalarData Spread(ScalarData plane) =>
        !cone.IsRing
            ? plane
            : plane.Times(
                ScalarData.Of(Jet.OfPoint((x, _) => Place.X / JetMath.Max(x, Place.X / 4)), 2)
            );

    /// <summary>A component of −(∇Γ + K⁻¹σ) / g, for the known flux σ.</summary>
    private ScalarData Misfit(Material material, double multiple, int axis)
    {
        int d = data.Mesh.Dimension;
        var tip = new Material(Pole.Shape, d);
        ScalarData Resisted(Material k) =>
            new("")
            {
                Function = p => (k.InverseAt(p) * (p - Place))[axis],
                Trace = tape =>
                    k.Entries(tape) is { } entries
                    && new FormulaMatrix(entries, d).Inverse() is var inverse
                        ? Formula.Sum(
                            Enumerable
                                .Range(0, d)
                                .Select(j =>
                                    inverse[axis, j] * (-Place.FromOrigin[j] + tape.Input(j))
                                )
                        )
                        : null,
                IsThreadSafe = k.Varying?.IsThreadSafe ?? true,
            };
        return ScalarData.Zero.Plus(multiple, Spread(Resisted(material))).Plus(-1, Resisted(tip));
    }

    private Jet Singularity(Jet s)
    {
        var green = dimension == 2 ? -0.5 * JetMath.Log(s + Core) : JetMath.Pow(s, -0.5);
        return amplitude
            * Tail(green - Polynomial(1 - s, j => taylor[j], Smoothness + 1), s, Smoothness + 2);
    }

    private Jet Slope(Jet s)
    {
        var tail = Tail(
            0.5 * JetMath.Pow(s, -dimension / 2.0)
                - Polynomial(1 - s, j => (j + 1) * taylor[j + 1], Smoothness),
            s,
            Smoothness + 1
        );
        return -2 * amplitude / Square(cone.Radius) * tail;
    }

    /// <summary>
    /// What is left of a series in w from some power on. Its n-th coefficient is below 2n.
    /// </summary>
    private static Jet Tail(Jet value, Jet s, int power) =>
        value.IsTraced
            ? new(
                Formula.Capped(
                    value.Formula,
                    (2 * JetMath.Pow(JetMath.Max(1 - s, 0), power) / (s * s)).Formula
                )
            )
            : value;

    private static Jet Polynomial(Jet w, Func<int, double> coefficient, int degree)
    {
        Jet sum = coefficient(degree);
        for (int j = degree - 1; j >= 0; j--)
            sum = sum * w + coefficient(j);
        return sum;
    }

    /// <summary>A function of s = r²/ρ².</summary>
    private ScalarData Radial(Func<Jet, Jet> profile)
    {
        Jet At(Jet x, Jet y, Jet z)
        {
            var s = Pole.SquaredDistance([x, y, z]) / Square(cone.Radius);

            // A quadrature point may fall on the tip.
            return profile(s.IsTraced ? s : JetMath.Max(s, Core));
        }

        return ScalarData.Of(Jet.OfPoint(At), data.Mesh.Dimension);
    }
}
