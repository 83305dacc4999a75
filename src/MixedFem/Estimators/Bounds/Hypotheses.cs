using MixedFem.Problems;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// What stands in the way of a guarantee, each with its cure, and what a guarantee takes on trust.
/// </summary>
internal sealed class Hypotheses(Solution solution, ConformingPotential potential, Proof? source)
{
    private readonly ProblemData data = solution.Data;
    private readonly DataProofs proofs = solution.Integrals.Proofs;

    /// <summary>Those that the bound rests on.</summary>
    public IEnumerable<Proof> Proofs =>
        new[]
        {
            source,
            proofs.Conductivity,
            proofs.Boundary,
            proofs.Reaction,
            proofs.Force?.Proof,
        }.OfType<Proof>();

    public IEnumerable<string> Assumptions =>
        Proofs
            .SelectMany(proof => proof.Assumptions)
            .Append(SignOfReaction())
            .Concat(potential.Lifting.Assumptions)
            .Append(data.JumpSearch.Assumption)
            .Append(data.Mesh.ShapeAssumption)
            .Append(
                Unproved() is int cell
                    ? "K is at least its lowerBound near "
                        + $"{data.Mesh.Straight.Centroid(cell)}, where its formula does not show "
                        + "that."
                    : null
            )
            .OfType<string>()
            .Distinct();

    /// <summary>A rule of the user's that is too coarse for the data's means.</summary>
    public string? CoarseQuadrature
    {
        get
        {
            int needed = solution.Integrals.Rules.Polynomial;
            bool isCoarse =
                (data.Problem.DataQuadrature?.PointsPerAxis < needed && source is not null)
                || (
                    data.Problem.BoundaryQuadrature?.PointsPerAxis < needed
                    && !proofs.Boundary.IsEmpty
                );
            return !isCoarse
                ? null
                : "The quadrature that was set for the data may miss their means. "
                    + Invariant(
                        $"Leave it automatic, or use Quadrature.OfDegree({2 * needed - 1}) or more."
                    );
        }
    }

    /// <summary>Why no mesh resolves the data, if none does.</summary>
    public string? Unresolvable =>
        source?.Obstacle
        ?? proofs.Boundary.Obstacle
        ?? proofs.Reaction.Obstacle
        ?? proofs.Force?.Proof.Obstacle;

    /// <summary>Those apart from the Dirichlet data.</summary>
    public IEnumerable<string?> Obstacles(double bound) =>
        [
            data.UsedMaterials.Select(material => material.Varying?.Obstacle)
                .FirstOrDefault(obstacle => obstacle is not null)
                ?? Degenerate(),
            CoarseQuadrature ?? Unresolvable ?? FluxBalance.Obstacle(solution, bound),
        ];

    /// <summary>A cell on which the range of K does not stay above zero.</summary>
    private int? Unproved(bool withLowerBound = true) =>
        Enumerable
            .Range(0, proofs.Conductivity.IsEmpty ? 0 : data.Mesh.CellCount)
            .Where(cell =>
                data.MaterialOf(cell).Varying is { } k
                && !(proofs.Conductivity.MissOf(cell).Lower > 0)
                && k.LowerBound is not null == withLowerBound
            )
            .Select(cell => (int?)cell)
            .FirstOrDefault();

    private string? SignOfReaction() =>
        Enumerable
            .Range(0, proofs.Reaction.IsEmpty ? 0 : data.Mesh.CellCount)
            .Where(cell =>
                proofs.Reaction.MissOf(cell) is var range
                && range.Lower < -1e-14 * range.Upper
                && !data.Given.Reactions[cell].IsConstant
            )
            .Select(cell =>
                $"The {Reaction.Name} is not negative near "
                + $"{data.Mesh.Straight.Centroid(cell)}, where its range does not show that."
            )
            .FirstOrDefault();

    private string? Degenerate() =>
        Unproved(withLowerBound: false) is int cell
            ? data.Given.Materials[cell].IsConstant
                ? $"Near {data.Mesh.Straight.Centroid(cell)} a curved cell is squeezed flat, "
                    + "as in a cusp. Blunt the cusp, or refine there."
                : $"Near {data.Mesh.Straight.Centroid(cell)} the formula of K does not show "
                    + "that it stays above zero. Refine there, or pass lowerBound: with it."
            : proofs.Conductivity.Obstacle;
}
