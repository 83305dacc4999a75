using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>A function of the data that a rule must resolve.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Enclose">Its hull; null for plain code.</param>
/// <param name="Sample">Its value at a point of a simplex.</param>
internal sealed record Datum(
    string Name,
    Func<Site, Hull>? Enclose,
    Func<Point, Simplex, double> Sample
)
{
    /// <summary>
    /// Whether its errors count against its own size at each place, and not against its size
    /// anywhere.
    /// </summary>
    public bool IsRelative { get; init; }

    /// <summary>For a tensor: bounds on its eigenvalues, which stand for its range.</summary>
    public Func<Site, (double Lower, double Upper)>? EncloseSpectrum { get; init; }

    public Func<Point, (double Lower, double Upper)>? SampleSpectrum { get; init; }

    public static Datum Zero { get; } = new("", _ => 0, (_, _) => 0);

    public static Datum Of(string name, Formula? formula, Func<Point, Simplex, double> sample) =>
        new(name, formula is { } known ? site => site.Of(known) : null, sample);

    public static Datum Of(string name, ScalarData data, Tape tape) =>
        Of(name, data.On(tape), (p, _) => data.At(p, name));

    /// <summary>K and K⁻¹, as plain code.</summary>
    public static Datum[] Sampled(Material material)
    {
        const string Name = "conductivity";
        double Mixed(SymmetricTensor k) =>
            (k.XX + 0.9 * k.YY + 0.8 * k.ZZ + 0.7 * k.XY + 0.6 * k.XZ + 0.5 * k.YZ) / 2;
        var direct = new Datum(Name, null, (p, _) => Mixed(material.At(p)))
        {
            IsRelative = true,
            SampleSpectrum = p => (material.SmallestAt(p), material.LargestAt(p)),
        };
        var inverse = new Datum(Name, null, (p, _) => Mixed(material.InverseAt(p)))
        {
            IsRelative = true,
        };
        return [direct, inverse];
    }

    /// <summary>K and K⁻¹.</summary>
    public static Datum[] Of(Material material, int dimension, Tape tape)
    {
        var sampled = Sampled(material);
        var entries = (material.Given ?? material).Entries(tape);
        if (entries is null)
            return sampled;
        var k = new FormulaMatrix(entries, dimension);
        var resistivity = k.Inverse();
        Func<Site, (double Lower, double Upper)> spectrum = k.Spectrum;
        if (material.Given is not null)
        {
            var onShape = k;
            var j = Folding.Jacobian(tape, dimension);
            var determinant = j.Determinant;
            k = onShape.Between(FormulaMatrix.Of(dimension, j.Cofactor), determinant.Pow(-1));
            resistivity = resistivity.Between(j, determinant.Pow(-1));
            spectrum = site =>
                Squeezed(onShape.Spectrum(site), site.Of(determinant), j.Largest(site), dimension);
        }

        Hull Inverse(Site site)
        {
            // The eigenvalues bound the inverse where the determinant's interval does not.
            var hull = resistivity.Norm(site);
            double least = spectrum(site).Lower;
            return hull with
            {
                Lower = 0,
                Upper = least > 0 ? Math.Min(hull.Upper, 2 / least) : double.PositiveInfinity,
            };
        }

        return
        [
            sampled[0] with
            {
                Enclose = k.Norm,
                EncloseSpectrum = spectrum,
            },
            sampled[1] with
            {
                Enclose = Inverse,
            },
        ];
    }

    /// <summary>
    /// The eigenvalues of det J · J⁻¹K J⁻ᵀ, from those of K and the largest singular value of J.
    /// </summary>
    private static (double Lower, double Upper) Squeezed(
        (double Lower, double Upper) k,
        in Hull determinant,
        double largest,
        int dimension
    ) =>
        determinant.Lower > 0
            ? (
                k.Lower * determinant.Lower / Square(largest),
                k.Upper * Math.Pow(largest, 2 * dimension - 2) / determinant.Lower
            )
            : (0, double.PositiveInfinity);
}
