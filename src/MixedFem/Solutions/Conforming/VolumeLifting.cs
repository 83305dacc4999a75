using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// Dirichlet data such as r^(1/2) are too rough for an extension from edges, and across a flat cell
/// that one is steep. But a formula g extends itself. With the sum χ of the hat functions of the
/// Dirichlet vertices, χ (g − s) has the boundary values g − s.
/// </summary>
internal sealed class VolumeLifting : Lifting
{
    private readonly Mesh mesh;
    private readonly ScalarData g;
    private readonly ScalarField potential;
    private readonly bool[] isHeld;

    private VolumeLifting(Solution solution, ScalarField potential, ScalarData g)
        : base(solution.Mesh.CellCount)
    {
        mesh = solution.Mesh;
        this.potential = potential;
        this.g = g;
        isHeld = new bool[mesh.VertexCount];
        foreach (int vertex in solution.Data.DirichletFacets.SelectMany(mesh.VerticesOfFacet))
            isHeld[vertex] = true;
        var proof = Prove(solution);
        var proofs = solution.Integrals.Proofs;
        double[][] squares = solution.Integrals.OverCells(
            2,
            (x, values) =>
            {
                var (cutOff, slope) = CutOff(x);
                var (value, gradient) = g.WithGradient!(x.Position);
                var lifted =
                    cutOff * (gradient - x.Gradient(potential))
                    + (value - x.Value(potential)) * slope;
                values[0] = x.Material.IsConstant
                    ? x.Conductivity.Quadratic(lifted)
                    : proofs.Spectrum(x.Cell).Upper * lifted.LengthSquared;
                values[0] +=
                    proofs.ReactionRange(x.Cell).Upper
                    * Square(cutOff * (value - x.Value(potential)));
                values[1] = slope.LengthSquared / x.Measure;
            },
            x => proof.RuleOf(x.Cell) ?? Rule.None
        );
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            double missed =
                Math.Sqrt(squares[1][cell]) * proof.MissOf(cell).Norm
                + Enumerable.Range(1, mesh.Dimension).Sum(i => proof.MissOf(cell, i).Norm);
            Norms[cell] =
                Math.Sqrt(squares[0][cell])
                + Math.Sqrt(proofs.Spectrum(cell).Upper) * missed
                + Math.Sqrt(proofs.ReactionRange(cell).Upper) * proof.MissOf(cell).Norm;
        }

        Obstacle = proof.Obstacle;
        Assumptions = proof.Assumptions;
    }

    /// <summary>
    /// Null unless one function gives all Dirichlet values, and has finite energy near them.
    /// </summary>
    public static VolumeLifting? Of(Solution solution, ScalarField potential)
    {
        var data = solution.Data;
        if (
            data.Mesh.HasCurvedCells
            || data.Mesh.IsPeriodic
            || data
                .DirichletFacets.Select(facet => data.ConditionOf(facet).Potential)
                .Distinct()
                .ToArray()
                is not [{ WithGradient: not null } g]
        )
            return null;
        try
        {
            return
                new VolumeLifting(solution, potential, g) is { Obstacle: null } lifting
                && double.IsFinite(lifting.Norms.Sum())
                ? lifting
                : null;
        }
        catch (ArgumentException)
        {
            // Dirichlet data need not be defined off the boundary.
            return null;
        }
    }

    public override double Trace(FacetPoint e) =>
        CutOff(e.Inside).Value
        * (g.At(e.Position, DirichletCondition.Quantity) - e.Inside.Value(potential));

    private Proof Prove(Solution solution)
    {
        var tape = new Tape();
        var formula = g.On(tape);
        Datum[] functions =
        [
            Datum.Of(DirichletCondition.Quantity, g, tape),
            .. Enumerable
                .Range(0, mesh.Dimension)
                .Select(axis =>
                    Datum.Of(DirichletCondition.Gradient, formula?.Derivative(axis), (p, _) =>
                        g.WithGradient!(p).Gradient[axis]
                    )
                ),
        ];
        var integrals = solution.Integrals;
        return new(
            solution.Data,
            tape,
            [
                .. Enumerable
                    .Range(0, mesh.CellCount)
                    .Select(cell =>
                        mesh.VerticesOf(cell).Any(vertex => isHeld[vertex]) ? functions : null
                    ),
            ],
            cell => Simplex.OfCell(mesh, cell),
            integrals.Proofs.ForLifting(cell => integrals.Rules.InCell(cell.Measure))
        );
    }

    private (double Value, Vector Gradient) CutOff(CellPoint x)
    {
        ref var frame = ref x.Frame;
        var vertices = mesh.Topology.VerticesOf(x.Cell);
        Vector slope = default;
        for (int i = 0; i < vertices.Length; i++)
            slope += isHeld[vertices[frame.Order[i]]] ? frame.BarycentricGradient(i) : default;
        return (
            (isHeld[vertices[frame.Order[0]]] ? 1 : 0) + slope.Dot(x.Position - frame.Origin),
            slope
        );
    }
}
