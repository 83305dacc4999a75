using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>Sets K in a region to a number.</summary>
    /// <exception cref="ArgumentException">
    /// The value is not finite and positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(PartName region, double value) =>
        With(region, ConductivityData.Of(value));

    /// <summary>Sets K outside the named regions to a number.</summary>
    /// <exception cref="ArgumentException">
    /// The value is not finite and positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(double value) => With(null, ConductivityData.Of(value));

    /// <summary>Sets K in a region to a tensor.</summary>
    /// <exception cref="ArgumentException">
    /// The value is not finite and positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(PartName region, SymmetricTensor value) =>
        With(region, ConductivityData.Of(value));

    /// <summary>Sets K outside the named regions to a tensor.</summary>
    /// <exception cref="ArgumentException">
    /// The value is not finite and positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(SymmetricTensor value) =>
        With(null, ConductivityData.Of(value));

    /// <summary>Sets K in a region to a function. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Point, double> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(value, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a function. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Func<Point, double> value, double? lowerBound = null) =>
        With(null, ConductivityData.Of(value, lowerBound));

    /// <summary>Sets K in a region to a varying tensor. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Point, SymmetricTensor> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(value, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a varying tensor. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        Func<Point, SymmetricTensor> value,
        double? lowerBound = null
    ) => With(null, ConductivityData.Of(value, lowerBound));

    /// <summary>Sets K in a region to a function. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Jet, Jet, Jet> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(Jet.OfPoint(value), 2, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a function. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Func<Jet, Jet, Jet> value, double? lowerBound = null) =>
        With(null, ConductivityData.Of(Jet.OfPoint(value), 2, lowerBound));

    /// <summary>Sets K in a region to a function. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Jet, Jet, Jet, Jet> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(Jet.OfPoint(value), 3, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a function. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Func<Jet, Jet, Jet, Jet> value, double? lowerBound = null) =>
        With(null, ConductivityData.Of(Jet.OfPoint(value), 3, lowerBound));

    /// <summary>Sets K in a region to a varying tensor. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Jet, Jet, JetTensor> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(Jet.OfPoint(value), 2, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a varying tensor. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Func<Jet, Jet, JetTensor> value, double? lowerBound = null) =>
        With(null, ConductivityData.Of(Jet.OfPoint(value), 2, lowerBound));

    /// <summary>Sets K in a region to a varying tensor. A lower bound is optional.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        PartName region,
        Func<Jet, Jet, Jet, JetTensor> value,
        double? lowerBound = null
    ) => With(region, ConductivityData.Of(Jet.OfPoint(value), 3, lowerBound));

    /// <summary>
    /// Sets K outside the named regions to a varying tensor. A lower bound is optional.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The lower bound is not positive.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(
        Func<Jet, Jet, Jet, JetTensor> value,
        double? lowerBound = null
    ) => With(null, ConductivityData.Of(Jet.OfPoint(value), 3, lowerBound));

    /// <summary>
    /// Sets K to one number for each cell of a mesh. It holds on the meshes refined from that one,
    /// too.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The values do not fit the cells or the grid, or one is not positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Mesh mesh, IEnumerable<double> values) =>
        With(null, ConductivityArrays.OnCells(mesh, values));

    /// <summary>
    /// Sets K to one tensor for each cell of a mesh. It holds on the meshes refined from that one,
    /// too.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The values do not fit the cells or the grid, or one is not positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(Mesh mesh, IEnumerable<SymmetricTensor> values) =>
        With(null, ConductivityArrays.OnCells(mesh, values));

    /// <summary>
    /// Sets K on a grid of equal rectangles between two corners: values[i, j] is the i-th along x,
    /// the j-th along y.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The values do not fit the cells or the grid, or one is not positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(double[,] values, Point lower, Point upper) =>
        With(null, ConductivityArrays.OnGrid(values, lower, upper));

    /// <summary>
    /// Sets K on a grid of equal boxes between two corners: the indices of values run along x, y
    /// and z.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The values do not fit the cells or the grid, or one is not positive definite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithConductivity(double[,,] values, Point lower, Point upper) =>
        With(null, ConductivityArrays.OnGrid(values, lower, upper));
}
