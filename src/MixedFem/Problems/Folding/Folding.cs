using MixedFem.Meshes;

namespace MixedFem.Problems;

/// <summary>
/// A problem on a curved cell is exactly one on its chords with other data. With the map's
/// derivative J, K becomes det J · J⁻¹K J⁻ᵀ, f gains det J, and q and h gain the stretch of their
/// facet. Energies and fluxes stay the same numbers.
/// </summary>
internal sealed class Folding(CellMap map, int dimension) : IFolding
{
    /// <summary>J, on a tape.</summary>
    public static FormulaMatrix Jacobian(Tape tape, int dimension) =>
        FormulaMatrix.Of(dimension, tape.Jacobian);

    /// <summary>The derivative of a formula along a direction on the chords.</summary>
    public static Formula Derivative(
        Formula formula,
        Func<int, Formula> direction,
        bool isCurved
    ) =>
        Formula.Sum(
            Enumerable
                .Range(0, 3)
                .Select(i =>
                    formula.Derivative(i)
                    * (
                        isCurved
                            ? Formula.Sum(
                                Enumerable
                                    .Range(0, 3)
                                    .Select(j => formula.Tape.Jacobian(i, j) * direction(j))
                            )
                            : direction(i)
                    )
                )
        );

    /// <summary>A component of the normal, times the stretch of the facet.</summary>
    public static Formula AreaNormal(Tape tape, int dimension, int axis) =>
        Formula.Sum(
            Enumerable
                .Range(0, dimension)
                .Select(j => Jacobian(tape, dimension).Cofactor(axis, j) * tape.Direction(0, j))
        );

    /// <summary>g or a.</summary>
    public ScalarData Value(ScalarData data) =>
        data.IsConstant
            ? data
            : data with
            {
                Function = p => data.Function!(map.At(p).Position),
                WithGradient = data.WithGradient is null
                    ? null
                    : p =>
                    {
                        var (position, jacobian) = map.At(p);
                        var (value, gradient) = data.WithGradient(position);
                        return (value, jacobian.Pull(gradient));
                    },
            };

    /// <summary>f, or a weight of u.</summary>
    public ScalarData Density(ScalarData data) =>
        Times(
            data,
            jacobian => jacobian.Determinant,
            tape => Jacobian(tape, dimension).Determinant
        );

    /// <summary>q or h, on the facet with this normal.</summary>
    public ScalarData OnFacet(ScalarData data, Vector normal) =>
        Times(
            data,
            jacobian => jacobian.Normal(normal).Length,
            tape =>
                Formula
                    .Sum(
                        Enumerable
                            .Range(0, dimension)
                            .Select(axis => AreaNormal(tape, dimension, axis).Pow(2))
                    )
                    .Pow(0.5)
        );

    /// <summary>Jᵀb, for a body force or a weight of the flux.</summary>
    public VectorData Gradient(VectorData b) =>
        b.IsZero
            ? b
            : VectorData.Of(axis =>
                axis >= dimension
                    ? ScalarData.Zero
                    : new(b.Description)
                    {
                        Function = p =>
                            map.At(p) is var (position, jacobian)
                                ? jacobian.Pull(b.At(position))[axis]
                                : 0,
                        Trace = tape =>
                            Enumerable
                                .Range(0, dimension)
                                .Select(i => b[i].On(tape) * tape.Jacobian(i, axis))
                                .Aggregate((x, y) => x + y),
                        IsThreadSafe = b.IsThreadSafe,
                    }
            );

    /// <summary>σ·n, for the exact flux.</summary>
    public ScalarData Outflow(ExactSolution exact, Vector normal) =>
        new("from the exact solution")
        {
            Function = p =>
                map.At(p) is var (position, jacobian)
                    ? exact.Flux(position).Dot(jacobian.Normal(normal))
                    : 0,
            Trace = tape =>
                exact.Trace?.Invoke(tape) is [_, .. var flux]
                    ? Formula.Sum(
                        flux.Select((part, axis) => part * AreaNormal(tape, dimension, axis))
                    )
                    : null,
        };

    public Material Conductivity(Material given)
    {
        [MethodImpl(Jit.Hot)]
        SymmetricTensor Folded(Point p)
        {
            var (position, j) = map.At(p);
            var k = given
                .At(position)
                .InBasis(
                    j.B.Cross(j.C),
                    j.C.Cross(j.A),
                    j.A.Cross(j.B),
                    1 / Math.Max(j.Determinant, 1e-14)
                );
            return dimension == 2 ? new(k.XX, k.XY, k.YY) : new(k.XX, k.XY, k.XZ, k.YY, k.YZ, k.ZZ);
        }

        var data = new ConductivityData("")
        {
            Function = Folded,
            Obstacle = given.Varying?.Obstacle,
        };
        return new(data, dimension) { Given = given };
    }

    private ScalarData Times(
        ScalarData data,
        Func<Jacobian, double> factor,
        Func<Tape, Formula> formula
    ) =>
        data.IsZero
            ? data
            : new(data.Description)
            {
                Function = p =>
                    map.At(p) is var (position, jacobian)
                        ? factor(jacobian) * (data.Function?.Invoke(position) ?? data.Constant)
                        : 0,
                Trace = tape => data.On(tape) * formula(tape),
                IsThreadSafe = data.IsThreadSafe,
            };
}
