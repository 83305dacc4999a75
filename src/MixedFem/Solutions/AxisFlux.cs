using MathNet.Numerics.LinearAlgebra;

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
        var timesRadius = revolution.TimesRadius(flux.Degree);
        foreach (int cell in revolution.CellsOnAxis)
        {
            var multiples = timesRadius(cell).QR().Q;
            var given = Matrix<double>.Build.Dense(flux.Count, 2, flux.Of(cell).ToArray());
            var kept = multiples * multiples.TransposeThisAndMultiply(given);
            kept.ToColumnMajorArray().CopyTo(flux.Of(cell));
            (given - kept).ToColumnMajorArray().CopyTo(defect.Of(cell));
        }

        return defect;
    }
}
