using MixedFem.Integrands;

namespace MixedFem;

/// <summary>
/// One named part of an estimate. The squares of the terms add up to the square of the estimate,
/// cell by cell.
/// </summary>
public sealed class EstimateTerm
{
    /// <summary>A term from its square on each cell.</summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, or a square is negative or not finite.
    /// </exception>
    public EstimateTerm(string name, IEnumerable<double> squares)
        : this(name, [.. squares], [])
    {
        if (
            Array.FindIndex(Squares, square => !(square >= 0 && double.IsFinite(square)))
            is >= 0
                and var cell
        )
        {
            throw new ArgumentException(
                Invariant(
                    $"The term \"{name}\" is {Squares[cell]} on cell {cell}. A square must be finite, and not negative."
                ),
                nameof(squares)
            );
        }
    }

    internal EstimateTerm(string name, double[] squares, EstimateTerm[] parts)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Squares = squares;
        Parts = parts.AsReadOnly();
        Total = Math.Sqrt(AccurateSum(squares));
    }

    /// <summary>The name by which an estimate finds it.</summary>
    public string Name { get; }

    /// <summary>The root of the sum of its squares over the cells.</summary>
    public double Total { get; }

    /// <summary>Its value on each cell.</summary>
    public IReadOnlyList<double> Indicators =>
        field ??= Array.ConvertAll(Squares, Math.Sqrt).AsReadOnly();

    /// <summary>The terms that it is the sum of, where a paper names them.</summary>
    public IReadOnlyList<EstimateTerm> Parts { get; }

    internal double[] Squares { get; }

    /// <summary>
    /// A term whose square is an integral over each cell. The integrand may be called from several
    /// threads at once.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, or a square is negative or not finite.
    /// </exception>
    public static EstimateTerm OverCells(
        string name,
        Solution solution,
        Func<CellPoint, double> integrand
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        return new(name, solution.IntegrateOverCells(integrand));
    }

    /// <summary>
    /// A term whose square is an integral over each facet. The integrand may be called from several
    /// threads at once.
    /// </summary>
    /// <param name="name">The term's name.</param>
    /// <param name="solution">The solution that is estimated.</param>
    /// <param name="integrand">The square that is integrated.</param>
    /// <param name="share">
    /// How much of an inner facet each of its two cells gets: a half, or 1 as in the Barrios
    /// papers.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name is empty, or a square is negative or not finite.
    /// </exception>
    public static EstimateTerm OverFacets(
        string name,
        Solution solution,
        Func<FacetPoint, double> integrand,
        double share = 0.5
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        return new(
            name,
            Integrals.ToCells(solution.Mesh, [.. solution.IntegrateOverFacets(integrand)], share)
        );
    }

    /// <summary>The name and the total.</summary>
    public override string ToString() => Invariant($"{Name}: {Total:0.0000e0}");

    internal static EstimateTerm Of(string name, double[] squares) => new(name, squares, []);

    internal static EstimateTerm Sum(string name, params EstimateTerm[] parts)
    {
        var squares = HugePages.Zeros<double>(parts[0].Squares.Length);
        foreach (var part in parts)
            Dense.AddScaled(squares, 1, part.Squares);
        return new(name, squares, parts);
    }
}
