using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// A continuous potential s of degree k + 2 that takes the Dirichlet values at its nodes. It is the
/// average (26) of Ainsworth of each cell's best potential. Since any s gives a bound, it may then
/// be moved to lower that.
/// </summary>
internal sealed class ConformingPotential
{
    public ConformingPotential(Solution solution, bool minimise)
    {
        int degree = solution.Element.Degree + 2;
        var space = new LagrangeSpace(solution.Data, degree);
        var local = LocalPotential.Of(solution, degree, keptDegree: 0);
        var rough = minimise ? new RoughCells(solution, space.Element, local) : null;
        double[] broken = local.Coefficients;
        Transform(space.Element.ToValues, broken, space.Element.Count);
        double[] values = Average(solution.Data, space, broken);
        var penalty = new RobinPenalty(solution, space, degree, lift: minimise);
        penalty.Attract(values);
        var boundary = new DirichletNodes(solution, space, values);
        Gains = rough is not null
            ? new Minimisation(
                solution.Data,
                space,
                rough,
                [.. penalty.Terms, .. Penalty.OfReaction(solution, space)],
                boundary.Nodes
            ).Improve(values, broken)
            : [];

        Field = new("continuous potential", solution.Mesh, degree);
        Loops.For(broken.Length, [MethodImpl(Jit.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
                Field.Coefficients[i] = values[space.NodesByCell[i]];
        });
        Transform(
            space.Element.ToCoefficients,
            Field.Coefficients,
            space.Element.Count,
            aboutFirst: true
        );
        Lifting = Lift(solution, new RayLifting(solution, Field, space, boundary, penalty.Gaps));
        Obstacle = boundary.Jump ?? Lifting.Obstacle;
        IsLevel = boundary.IsLevel;
    }

    public ScalarField Field { get; }

    /// <summary>
    /// What minimising took off ‖σ_h + K∇s‖² on each cell. On some cells it is negative.
    /// </summary>
    public double[] Gains { get; }

    public Lifting Lifting { get; }

    /// <summary>What in the Dirichlet data stands in the way of a guarantee, if anything.</summary>
    public string? Obstacle { get; }

    /// <summary>
    /// Whether all Dirichlet values and ambient values are one constant, which with a reaction is
    /// zero.
    /// </summary>
    public bool IsLevel { get; }

    /// <summary>
    /// The mismatch of s and its lifting with the flux on a Robin facet or a contact.
    /// </summary>
    public double Mismatch(Solution solution, FacetPoint e) =>
        -solution.Residuals.Jump(e, Field) - (e.IsInterior ? 0 : Lifting.Trace(e));

    /// <summary>
    /// The extension along rays, unless that from the volume is the only one, or is smaller across
    /// flat cells.
    /// </summary>
    private Lifting Lift(Solution solution, RayLifting rays)
    {
        var mesh = solution.Mesh;
        bool IsFlat(int cell) =>
            rays.Norms[cell] > 0
            && Math.Pow(mesh.Diameter(cell), mesh.Dimension)
                > 50 * mesh.Dimension * mesh.Straight.CellMeasure(cell);
        bool mayGain =
            solution.Data.RobinFacets is []
            && solution.Data.DirichletFacets.Select(mesh.Topology.FirstCell).Any(IsFlat);
        return
            solution.Data.Conditions.Contacts is []
            && (rays.Obstacle is not null || mayGain)
            && VolumeLifting.Of(solution, Field) is { } volume
            && (
                rays.Obstacle is not null
                || Dense.Dot(volume.Norms, volume.Norms) < Dense.Dot(rays.Norms, rays.Norms)
            )
            ? volume
            : rays;
    }

    /// <summary>
    /// Applies a matrix to each cell's numbers. Taking the first value out keeps a large constant
    /// from the gradient.
    /// </summary>
    private static void Transform(
        double[] matrix,
        double[] byCell,
        int n,
        bool aboutFirst = false
    ) =>
        Loops.For(
            byCell.Length / n,
            () => new double[n],
            [MethodImpl(Jit.Hot)]
    (old, start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                {
                    var numbers = byCell.AsSpan(cell * n, n);
                    double level = aboutFirst ? numbers[0] : 0;
                    for (int i = 0; i < n; i++)
                        old[i] = numbers[i] - level;
                    for (int i = 0; i < n; i++)
                        numbers[i] = Dense.Dot(old, matrix.AsSpan(i * n));
                    numbers[0] += level;
                }
            }
        );

    /// <summary>The weights (27) are the roots of the cells' largest eigenvalues of K.</summary>
    [MethodImpl(Jit.Hot)]
    private static double[] Average(ProblemData data, LagrangeSpace space, double[] broken)
    {
        double[] values = HugePages.Zeros<double>(space.NodeCount);
        double[] weights = HugePages.Zeros<double>(space.NodeCount);
        int at = 0;
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
        {
            var material = data.MaterialOf(cell);
            double weight = Math.Sqrt(
                material.LargestAt(
                    material.IsConstant ? default : data.Mesh.Straight.Centroid(cell)
                )
            );
            foreach (int node in space.NodesOf(cell))
            {
                // As a running mean it returns equal values unchanged.
                weights[node] += weight;
                values[node] += weight / weights[node] * (broken[at] - values[node]);
                at++;
            }
        }

        return values;
    }
}
