using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// In a cell that touches the axis, 2πrK has no positive lower bound and no bounded inverse. So K
/// is proved without the weight, and this turns the result into numbers that the bound can use as
/// it does anywhere else.
/// </summary>
internal sealed class AxisCell
{
    /// <summary>
    /// Let λ be the sum of the barycentric coordinates of the vertices off the axis. Poincaré's
    /// constant h/π holds for this log-concave weight, and Hardy's inequality then gives ‖w‖² ≤
    /// 0.94 h² ‖√λ ∇w‖² on the cell, and 7.3 h² |F|/|T| times the same on an edge F off the axis.
    /// Both are within this multiple of the constants without a weight.
    /// </summary>
    private const double Hardy = 18;

    private readonly bool isCurved;
    private readonly double measure;

    /// <summary>The smallest radius of a vertex off the axis.</summary>
    private readonly double nearest;
    private readonly double farthest;

    /// <summary>
    /// A lower bound on the radius on the shape, as a share of that on the chords.
    /// </summary>
    private readonly double squeeze;

    public AxisCell(Mesh mesh, Revolution revolution, int cell)
    {
        var tape = new Tape();
        Formula[] formulas = [tape.Input(0), tape.Jacobian(0, 0), tape.Jacobian(0, 1)];
        var site = new Site(tape, mesh);
        site.MoveTo(Simplex.OfCell(mesh, cell));
        var vertices = mesh.VerticesOf(cell).Select(mesh.Vertex).ToLookup(revolution.IsOnAxis);
        isCurved = mesh.IsCurved(cell);
        measure = mesh.Straight.CellMeasure(cell);
        nearest = vertices[false].Select(p => p.X).DefaultIfEmpty().Min();
        farthest = site.Of(formulas[0]).Upper;
        double steepest = vertices[true]
            .SelectMany(_ => vertices[false], (a, b) => Math.Abs(b.Y - a.Y) / b.X)
            .DefaultIfEmpty()
            .Max();
        squeeze = isCurved ? site.Of(formulas[1]).Lower - steepest * site.Of(formulas[2]).Size : 1;
    }

    /// <summary>What a rule misses of 2πrK and of its inverse, from the same for K.</summary>
    /// <param name="direct">For K.</param>
    /// <param name="inverse">For K⁻¹.</param>
    /// <param name="fluxDegree">That of a flux r τ, for which Markov's inequality bounds τ.</param>
    public (Miss Direct, Miss Inverse) Weighted(Miss direct, Miss inverse, int fluxDegree)
    {
        const double LeastSqueeze = 0.05;
        double girth = 2 * Math.PI * farthest;
        double markov = 2 * Square(fluxDegree) / (2 * Math.PI * (nearest > 0 ? nearest : farthest));
        double lower =
            squeeze > LeastSqueeze ? 2 * Math.PI * nearest * squeeze * direct.Lower / Hardy : 0;

        // On a curved cell the two radii have no smooth ratio at the axis, and no rule is trusted.
        double ofDirect = isCurved ? 2 * measure * direct.Upper : direct.Integral;
        double ofInverse =
            isCurved && direct.Lower > 0
                ? 2 * measure / (Math.Max(squeeze, LeastSqueeze) * direct.Lower)
                : inverse.Integral;
        return (
            new(girth * ofDirect, 0, lower, girth * direct.Upper),
            new(markov * ofInverse, 0, 0, 0)
        );
    }
}
