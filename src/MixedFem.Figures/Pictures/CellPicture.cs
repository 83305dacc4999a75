namespace MixedFem;

/// <summary>One value for each cell.</summary>
internal sealed class CellPicture(Framing framing, double[] values, ColourBar bar, bool showsEdges)
    : Picture(framing)
{
    private protected override string Subject =>
        $"{MeshCards.Cells(Mesh)}, coloured by {(bar.Name == "" ? "value" : bar.Name)}"
        + (
            bar.Least <= bar.Most
                ? $", from {Numbers.Short(bar.Least)} to {Numbers.Short(bar.Most)}"
                : ""
        );

    private protected override Key Paint(Canvas canvas)
    {
        Colour ColourOf(int face) => bar.ColourOf(values[canvas.Surface.CellOf(face)]);
        int small = canvas.PaintFaces(
            ColourOf,
            rankOf: face => values[face],
            showsEdges ? Edges.OverValues : null
        );
        return new(
            bar,
            Array.Exists(values, double.IsNaN)
                ?
                [
                    [LegendItem.Patch("not a number", Palette.Missing)],
                ]
                : [],
            small == 0 ? null : "Where cells share a pixel, it shows the largest value."
        );
    }
}
