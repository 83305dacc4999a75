using System.Runtime.Intrinsics;

namespace MixedFem.Problems;

/// <summary>A 2 × 2 or 3 × 3 matrix of formulas.</summary>
/// <param name="entries">Nine of them, row after row.</param>
/// <param name="dimension">How many rows and columns count.</param>
internal sealed class FormulaMatrix(Formula[] entries, int dimension)
{
    public Formula this[int row, int column] => entries[3 * row + column];

    public Formula Determinant =>
        Formula.Sum(Axes.Select(column => this[0, column] * Cofactor(0, column)));

    private IEnumerable<int> Axes => Enumerable.Range(0, dimension);

    private bool IsIsotropic =>
        Axes.All(i =>
            Axes.All(j =>
                i == j
                    ? this[i, j] == this[0, 0]
                    : this[i, j] is { IsConstant: true, Node.Number: 0 }
            )
        );

    public static FormulaMatrix Of(int dimension, Func<int, int, Formula> entry) =>
        new(
            [
                .. Enumerable
                    .Range(0, 9)
                    .Select(at =>
                        entry(Math.Min(at / 3, dimension - 1), Math.Min(at % 3, dimension - 1))
                    ),
            ],
            dimension
        );

    public Formula Cofactor(int row, int column) =>
        dimension == 2
            ? (row == column ? 1 : -1) * this[1 - row, 1 - column]
            : this[(row + 1) % 3, (column + 1) % 3] * this[(row + 2) % 3, (column + 2) % 3]
                - this[(row + 1) % 3, (column + 2) % 3] * this[(row + 2) % 3, (column + 1) % 3];

    public FormulaMatrix Inverse() => Of(dimension, (i, j) => !IsIsotropic
                ? Cofactor(j, i) / Determinant
            : i == j ? this[0, 0].Pow(-1)
            : this[i, j]);

    /// <summary>A multiple of BᵀA B.</summary>
    public FormulaMatrix Between(FormulaMatrix b, Formula factor) =>
        Of(dimension, (i, j) =>
            factor
            * Formula.Sum(
                Axes.SelectMany(
                    _ => Axes,
                    (m, n) => b[m, Math.Min(i, j)] * this[m, n] * b[n, Math.Max(i, j)]
                )
            )
        );

    /// <summary>A bound on its largest singular value.</summary>
    public double Largest(Site site)
    {
        double Middle(int i, int j) =>
            i < dimension && j < dimension && site.Of(this[i, j]) is var hull
                ? (hull.Lower + hull.Upper) / 2
                : 0;
        Vector Column(int j) => new(Middle(0, j), Middle(1, j), Middle(2, j));
        double squares = Axes.Sum(i =>
            Axes.Sum(j => Square(site.Of(this[i, j]).Upper - Middle(i, j)))
        );
        var gram = new SymmetricTensor(1, 0, 0, 1, 0, 1).InBasis(
            Column(0),
            Column(1),
            Column(2),
            1
        );
        return Math.Sqrt(gram.LargestEigenvalue) + Math.Sqrt(squares);
    }

    /// <summary>
    /// For a symmetric matrix, a hull whose distance from polynomials bounds the matrix's in the
    /// spectral norm, by the largest sum over a row.
    /// </summary>
    public Hull Norm(Site site)
    {
        var norm = Hull.Rough(0, 1, mayJump: false) with
        {
            Upper = 0,
            Centre = 0,
            Radii = default,
            Degree = 0,
        };
        for (int i = 0; i < dimension; i++)
        {
            var radii = Vector512<double>.Zero;
            double width = 0;
            for (int j = 0; j < dimension; j++)
            {
                var entry = site.Of(this[i, j]);
                radii += entry.Radii;
                width += entry.Upper - entry.Lower;
                norm = norm with
                {
                    Degree = Math.Max(norm.Degree, entry.Degree),
                    Centre = Math.Max(norm.Centre, entry.Centre),
                };
            }

            norm = norm with
            {
                Radii = Vector512.Max(norm.Radii, radii),
                Upper = Math.Max(norm.Upper, width),
            };
        }

        return norm;
    }

    /// <summary>Weyl's inequality about the middle of the entries' intervals.</summary>
    public (double Lower, double Upper) Spectrum(Site site)
    {
        double Middle(int i, int j) =>
            site.Of(this[i, j]) is var hull ? (hull.Lower + hull.Upper) / 2 : 0;
        if (Axes.All(i => Axes.All(j => i == j || site.Of(this[i, j]).Size == 0)))
            return (
                Axes.Min(i => site.Of(this[i, i]).Lower),
                Axes.Max(i => site.Of(this[i, i]).Upper)
            );
        var middle =
            dimension == 2
                ? new SymmetricTensor(Middle(0, 0), Middle(0, 1), Middle(1, 1))
                : new SymmetricTensor(
                    Middle(0, 0),
                    Middle(0, 1),
                    Middle(0, 2),
                    Middle(1, 1),
                    Middle(1, 2),
                    Middle(2, 2)
                );
        double spread = Norm(site).Upper / 2;
        return middle.IsPositiveDefinite
            ? (middle.SmallestEigenvalue - spread, middle.LargestEigenvalue + spread)
            : (0, double.PositiveInfinity);
    }
}
