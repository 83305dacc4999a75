using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// u at a point. That has no finite energy as it stands, so it is written with a
/// <see cref="FundamentalSolution"/> where one is known.
/// </summary>
internal sealed class PointValue(Point point) : Quantity($"potential at {point}")
{
    public Point Point => point;

    public override IEnumerable<int> CellsToRefine(ProblemData data)
    {
        var pole = new Pole(data, point);
        if (data.PointSources.Any(source => (source.Place - point).Length <= 2 * pole.Tolerance))
            throw new ArgumentException(
                $"The potential at {point} is infinite, since a point source lies there. "
                    + "Ask for it at the radius of the well or wire."
            );
        return
            !pole.Sides.Any(side => data.ConditionOf(side).FixesPotential)
            && Obstacle(data, pole) is null
            ? Crowded(data.Mesh, pole)
            : [];
    }

    public override void AddTo(Functional functional, double factor)
    {
        var data = functional.Primal.Data;
        var pole = new Pole(data, point);
        var primal = functional.Primal;
        double steepest =
            primal.Flux.Largest(pole.Cell) / primal.Integrals.Proofs.Spectrum(pole.Cell).Lower;
        bool isVertex = data
            .Mesh.VerticesOf(pole.Cell)
            .Select(data.Mesh.Vertex)
            .Contains(pole.Position);
        functional.Rounding +=
            Math.Abs(factor)
            * steepest
            * (pole.Shift + (isVertex || !pole.Sides.Any() ? 0 : pole.Tolerance));
        foreach (var source in data.PointSources)
        {
            var (value, gradient) = source.Potential.WithGradient!(point);
            functional.AddConstant(factor * value);
            functional.Rounding +=
                Math.Abs(factor) * gradient.Length * (source.Pole.Shift + pole.Tolerance);
        }

        if (
            pole.Sides.Where(side => data.ConditionOf(side) is FloatingCondition).ToArray()
            is [var conductor, ..]
        )
            functional.AddToPotentialWeight(
                conductor,
                factor,
                ScalarData.Of(1 / data.Mesh.Straight.FacetMeasure(conductor))
            );
        else if (DirichletValues(data, pole) is [_, ..] values)
            functional.AddConstant(factor * (values.Min() + values.Max()) / 2);
        else if (Obstacle(data, pole) is { } obstacle)
            AddMollified(functional, pole, factor, obstacle);
        else
            new FundamentalSolution(functional, pole).Add(factor);
    }

    private static double[] DirichletValues(ProblemData data, Pole pole) =>
        [
            .. pole
                .Sides.Select(data.ConditionOf)
                .Where(side => side.FixesPotential)
                .Select(side => side.PotentialAt(pole.Position)),
        ];

    /// <summary>The cells next to the point that reach the end of its cone.</summary>
    private static int[] Crowded(Mesh mesh, Pole pole)
    {
        bool[] ends = pole.Ends();
        return [.. pole.Near.Where(cell => mesh.VerticesOf(cell).Any(vertex => ends[vertex]))];
    }

    private string? Obstacle(ProblemData data, Pole pole)
    {
        var mesh = data.Mesh;
        string start =
            "A potential at a point has a bound only where a fundamental solution is "
            + $"known, and at {point} ";
        const string Cure =
            "Move the point off that place, or enclose the mean potential in a small "
            + "region or on a small boundary part.";
        string? cause =
            pole.Touching.Any(cell => !data.Given.Materials[cell].IsConstant) ? "K varies"
            : pole.Touching.Any(cell => pole.Multiple(cell) is null)
                ? "tensors meet that are no multiples of each other"
            : mesh.Dimension == 3 && pole.Sides.Any(facet => data.ConditionOf(facet).HasCoefficient)
                ? "there is a Robin face"
            : pole.IsOnAxis && pole.Shape.XY != 0 ? "K has an xy on the axis"
            : pole.IsOnAxis && !pole.Touching.All(cell => Functional.HasPolynomialLoad(data, cell))
                ? "the axis has a reaction, or a source that varies"
            : pole.IsOnAxis
            && pole.Sides.Any(facet =>
                !data.Revolution!.IsAxis(facet)
                && data.Conditions.Given(facet) is not FluxCondition { IsConstant: true }
            )
                ? "the axis meets a Robin side, or a flux that varies"
            : pole
                .Touching.SelectMany(mesh.FacetsOf)
                .Any(facet => mesh.Curves?[facet] is not null && pole.Holds(facet))
                ? "a side or an interface is curved"
            : pole.IsOnPeriodicSide ? "two periodic sides are glued"
            : Crowded(mesh, pole).Any(cell => mesh.Diameter(cell) < 1e5 * pole.Tolerance)
                ? "a side, a corner or an interface is too close to tell apart"
            : null;
        return cause is null ? null : $"{start}{cause}. {Cure}";
    }

    /// <summary>
    /// Takes the weight on one cell that gives the point's value of every polynomial there.
    /// </summary>
    private static void AddMollified(
        Functional functional,
        Pole pole,
        double factor,
        string obstacle
    )
    {
        var mesh = functional.Primal.Mesh;
        var frame = new CellFrame(mesh, pole.Cell);
        int count = Polynomials.Count(mesh.Dimension, functional.Degree);
        var atPoint = new Dual[count];
        Polynomials.Evaluate(
            mesh.Dimension,
            functional.Degree,
            frame.ToReference(pole.Position - frame.Origin),
            atPoint
        );
        functional.Obstacle = obstacle;
        functional.AddInCells(
            x =>
            {
                var basis = x.Basis(functional.Degree, count);
                double kernel = 0;
                for (int i = 0; i < count; i++)
                    kernel += basis[i][0] * atPoint[i][0];
                return (factor * kernel / x.Measure, default);
            },
            x => x.Cell == pole.Cell ? Rule.Gauss(mesh.Dimension, functional.Degree + 1) : Rule.None
        );
    }
}
