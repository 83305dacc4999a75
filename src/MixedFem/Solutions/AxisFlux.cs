using MathNet.Numerics.LinearAlgebra;
using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// The weighted flux 2πrσ must vanish on the axis, or its energy is infinite. In each cell that
/// touches the axis it is replaced with the nearest flux r τ. The difference is no longer balanced,
/// and the bound pays for it as for a source and flux data.
/// </summary>
internal static class AxisFlux
{
    /// <summary>
    /// Changes the flux, and returns what it took off; null unless the problem is axisymmetric.
    /// </summary>
    public static VectorField? Regularise(Solution solution)
    {
        if (solution.Data.Revolution is not { } revolution || !solution.Element.HasPolynomialFlux)
            return null;
        var flux = solution.Flux;
        var defect = new VectorField("defect", solution.Mesh, flux.Degree);
        int lower = Polynomials.Count(2, flux.Degree - 1);
        Matrix<double> Times(int axis) =>
            Polynomials.TimesCoordinate(2, flux.Degree, axis).SubMatrix(0, flux.Count, 0, lower);
        Matrix<double>[] products =
        [
            Matrix<double>.Build.DenseIdentity(flux.Count, lower),
            Times(0),
            Times(1),
        ];
        foreach (int cell in revolution.CellsOnAxis)
        {
            var frame = new CellFrame(solution.Mesh, cell);
            var multiples = (
                frame.Origin.X * products[0] + frame.A.X * products[1] + frame.B.X * products[2]
            )
                .QR()
                .Q;
            var given = Matrix<double>.Build.Dense(flux.Count, 2, flux.Of(cell).ToArray());
            var kept = multiples * multiples.TransposeThisAndMultiply(given);
            kept.ToColumnMajorArray().CopyTo(flux.Of(cell));
            (given - kept).ToColumnMajorArray().CopyTo(defect.Of(cell));
        }

        return defect;
    }
}
