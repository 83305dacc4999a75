using MathNet.Numerics.LinearAlgebra;

namespace MixedFem;

/// <summary>Where a square matrix has entries that are not zero.</summary>
internal sealed class Sparsity(Matrix<double> matrix) : Figure(null)
{
    private protected override double NaturalWidth => 340;

    public override string ToString() =>
        Invariant($"The pattern of a sparse matrix of {matrix.RowCount:N0} rows.");

    internal override Scene Draw(double width, double density)
    {
        var box = new Box(2, 2, width - 4, width - 4);
        int count = matrix.RowCount;
        int blocks = Math.Min(count, (int)(density * box.Width / 2));
        var isFilled = new bool[blocks * blocks];
        long entries = 0;
        foreach (var (row, column, value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            isFilled[(long)row * blocks / count * blocks + (long)column * blocks / count] |=
                value != 0;
            entries += value != 0 ? 1 : 0;
        }

        var bitmap = new Bitmap((int)(density * box.Width), (int)(density * box.Width));
        int BlockAt(int place) => place * blocks / bitmap.Width;
        for (int pixel = 0; pixel < bitmap.Pixels.Length; pixel++)
        {
            if (isFilled[BlockAt(pixel / bitmap.Width) * blocks + BlockAt(pixel % bitmap.Width)])
                bitmap.Pixels[pixel] = Palette.Series(0).Packed;
        }

        var scene = new Scene(width) { Height = box.Bottom + 4 };
        scene.Image(box, bitmap);
        scene.Frame(Axes.Pen, box);
        scene.Paragraph(
            $"{Numbers.Count(entries)} entries that are not zero",
            Typography.Label,
            Colour.Ink,
            width / 2
        );
        return scene;
    }
}
