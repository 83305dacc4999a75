using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// The body force's projection b_h on polynomials of degree k + 1. The discrete problem sees no
/// more of b, and the bound pays for the rest.
/// </summary>
internal sealed class ProjectedForce
{
    private const string Name = "body force";

    private readonly ProblemData data;
    private readonly double[] rests;

    public ProjectedForce(ProblemData data, DataProofs proofs, int degree)
    {
        var mesh = data.Mesh;
        var tape = new Tape();
        this.data = data;
        Proof = proofs.InCells(
            tape,
            DataProofs.ByItem(mesh.CellCount, data.ForceOf, force =>
                force.IsConstant
                    ? null
                    :
                    [
                        .. Enumerable
                            .Range(0, mesh.Dimension)
                            .Select(axis => Datum.Of(Name, force[axis], tape)),
                    ]
            ),
            against: degree + 1
        );
        Field = new(Name, mesh, Proof.IsEmpty ? 0 : degree + 1);
        rests = new double[mesh.CellCount];
        Loops.For(mesh.CellCount, () => new Dual[Field.Count], Project, data.IsThreadSafe);
    }

    public VectorField Field { get; }

    public Proof Proof { get; }

    /// <summary>A bound on ‖b − b_h‖ on a cell.</summary>
    public double Rest(int cell) => rests[cell] + Axes.Sum(axis => Proof.MissOf(cell, axis).Norm);

    /// <summary>
    /// A bound on ∫ (b − b_h)·τ, for a polynomial τ of its degree that is 1 at most.
    /// </summary>
    public double Miss(int cell) => Axes.Sum(axis => Proof.MissOf(cell, axis).Integral);

    /// <summary>A bound on |b − b_h| on a cell.</summary>
    public double LargestRest(int cell)
    {
        if (Proof.RuleOf(cell) is not { } rule)
            return 0;
        int dimension = data.Mesh.Dimension;
        double ByRange(int axis)
        {
            var range = Proof.MissOf(cell, axis);
            var coefficients = Field.Of(cell).Slice(axis * Field.Count, Field.Count);
            return Math.Max(range.Upper - coefficients[0], coefficients[0] - range.Lower)
                + Polynomials.Largest(dimension, [0, .. coefficients[1..]]);
        }

        // Under a whole rule b is within its miss of one polynomial, whose peak is its norm times
        // the rule's count at most.
        double byNorm = rule.IsComposite
            ? double.PositiveInfinity
            : (2 * rule.Count + 1) * Rest(cell) / Math.Sqrt(data.Mesh.Straight.CellMeasure(cell));
        return Math.Min(byNorm, Axes.Sum(ByRange));
    }

    private IEnumerable<int> Axes => Enumerable.Range(0, data.Mesh.Dimension);

    private void Project(Dual[] basis, int start, int end)
    {
        for (int cell = start; cell < end; cell++)
        {
            if (Proof.RuleOf(cell) is { } rule)
                rests[cell] = Project(cell, rule, basis);
            else
                Field.SetCoefficient(cell, 0, data.ForceOf(cell).At(default));
        }
    }

    [MethodImpl(Jit.Hot)]
    private double Project(int cell, Rule rule, Dual[] basis)
    {
        var simplex = Simplex.OfCell(data.Mesh, cell);
        var values = Array.ConvertAll(rule.Points, p =>
            data.ForceOf(cell).At(simplex.Corners.At(p))
        );
        void MoveTo(int q) =>
            Polynomials.Evaluate(
                simplex.Dimension,
                Field.Degree,
                Polynomials.Coordinates(rule.Points[q]),
                basis
            );
        for (int q = 0; q < values.Length; q++)
        {
            MoveTo(q);
            for (int i = 0; i < basis.Length; i++)
                Field.SetCoefficient(
                    cell,
                    i,
                    Field.Coefficient(cell, i) + rule.Weights[q] * basis[i][0] * values[q]
                );
        }

        double square = 0;
        for (int q = 0; q < values.Length; q++)
        {
            MoveTo(q);
            square += rule.Weights[q] * (values[q] - Field.Value(cell, basis)).LengthSquared;
        }

        return Math.Sqrt(square * simplex.Measure);
    }
}
