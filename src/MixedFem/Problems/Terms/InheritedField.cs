using System.Runtime.Intrinsics;
using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// A field as the source of a later problem. In a straight cell that lies inside one of its own, it
/// is a polynomial, and is integrated exactly.
/// </summary>
internal static class InheritedField
{
    public static ScalarData Of(ScalarField field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return new($"an earlier {field.Name}")
        {
            Function = field.At,
            Inherited = mesh => On(mesh, field),
        };
    }

    private static (ScalarField Field, int[] Cells) On(Mesh mesh, ScalarField earlier)
    {
        var field = new ScalarField(earlier.Name, mesh, earlier.Degree);
        if (
            !mesh.IsSimplicial
            || !earlier.Mesh.IsSimplicial
            || !earlier.IsPolynomial
            || mesh.Ancestry.CellsIn(earlier.Mesh.Ancestry, mesh.CellCount) is not { } ancestors
        )
            return (field, []);
        int[] cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Where(cell => LiesIn(mesh, cell, earlier.Mesh, ancestors[cell])),
        ];
        var rule = Rule.Gauss(mesh.Dimension, field.Degree + 1);
        var basis = rule.Basis(field.Degree);
        Loops.For(cells.Length, (start, end) =>
        {
            foreach (int cell in cells.AsSpan(start..end))
            {
                var corners = Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(cell));
                for (int q = 0; q < rule.Count; q++)
                {
                    double value =
                        rule.Weights[q] * earlier.At(corners.At(rule.Points[q]), ancestors[cell]);
                    for (int i = 0; i < field.Count; i++)
                        field.Of(cell)[i] += value * basis[q * field.Count + i][0];
                }
            }
        });
        return (field, cells);
    }

    private static bool LiesIn(Mesh mesh, int cell, Mesh earlier, int ancestor)
    {
        var frame = new CellFrame(earlier, ancestor);
        var margin = Vector256.Create(-1e-12 - mesh.RoundingOfPlace);
        return !mesh.IsCurved(cell)
            && !earlier.IsCurved(ancestor)
            && mesh.VerticesOf(cell)
                .All(vertex =>
                    Vector256.GreaterThanAll(frame.Barycentric(mesh.Vertex(vertex)), margin)
                );
    }
}
