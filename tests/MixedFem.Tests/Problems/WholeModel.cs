using MathNet.Numerics.Integration;

namespace MixedFem.Tests;

/// <summary>
/// A random problem with every term and kind of condition, on a box with a contact in the middle.
/// The flux and the potential are chosen, and b, f and the boundary data follow from them.
/// </summary>
internal sealed class WholeModel
{
    private static readonly Expression X = Expression.Coordinate(0);
    private static readonly Expression Y = Expression.Coordinate(1);
    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    private readonly Random random;
    private readonly int dimension;
    private readonly double left;
    private readonly bool isAxisymmetric;
    private readonly Expression[] flux;
    private readonly Expression[] potentials;
    private readonly Expression[] conductivities;
    private readonly Expression[] reactions;
    private readonly Expression resistance;
    private readonly Expression exchange;

    public WholeModel(int seed, int dimension)
    {
        random = new(seed);
        this.dimension = dimension;
        isAxisymmetric = dimension == 2 && Chance();
        HasPointSource = !isAxisymmetric && dimension == 2 && Chance();
        left = isAxisymmetric && Chance() ? 0 : 0.25;
        double floating = Between(-2, 2);
        double k = Math.Pow(10, Between(-2, 2));
        conductivities = [Math.Pow(10, Between(-2, 2)), HasPointSource ? k : k * Positive()];
        reactions =
        [
            Chance() ? 0 : Math.Pow(10, Between(-2, 3)) * Positive(),
            HasPointSource ? 0 : Between(0, 3),
        ];
        resistance = Math.Pow(10, Between(-9, 1)) * Positive();
        exchange = Math.Pow(10, Between(-2, 4)) * Positive();
        var radial = Smooth();
        flux = [X * radial, (Y - 0.5) * Smooth(), dimension == 3 ? Smooth() : 0];
        var divergence = flux[0].D(0) + flux[1].D(1) + flux[2].D(2) + (isAxisymmetric ? radial : 0);
        var right = floating + (1 - Y) * Smooth();
        Problem = isAxisymmetric ? new Problem().Axisymmetric() : new();
        Expression[] regular = [.. flux];
        var regularRight = right;
        if (HasPointSource)
        {
            // Its image above the top keeps u constant there.
            var place = new Point(left + Between(0.7, 0.8), Between(0.3, 0.7));
            double rate = Between(-2, 2);
            Expression LogDistance(double y) =>
                ((X - place.X) * (X - place.X) + (Y - y) * (Y - y)).Log();
            var green =
                rate / (4 * Math.PI * k) * (LogDistance(2 - place.Y) - LogDistance(place.Y));
            right += green;
            flux = [flux[0] - k * green.D(0), flux[1] - k * green.D(1), 0];
            Problem = Problem.WithPointSource(place, rate);
        }

        potentials = [right + resistance * flux[0], right];
        SetRegion("L", 0, flux, potentials[0], divergence);
        SetRegion("R", 1, regular, regularRight, divergence);
        SetConditions();
        Mesh = MakeMesh();
        Goals = [.. MakeGoals(floating)];
    }

    public Problem Problem { get; private set; }

    public Mesh Mesh { get; }

    public bool HasPointSource { get; }

    public (Goal Goal, double Value)[] Goals { get; }

    /// <summary>The error in the whole energy norm.</summary>
    public double Error(Solution solution)
    {
        double InCell(CellPoint x)
        {
            int side = x.Position.X < left + 0.5 ? 0 : 1;
            return (Flux(x.Position) - x.Value(solution.Flux)).LengthSquared
                    / conductivities[side].At(x.Position)
                + reactions[side].At(x.Position)
                    * Math.Pow(potentials[side].At(x.Position) - x.Value(solution.Potential), 2);
        }

        // Next to the axis the bound has a flux of its own on the facets.
        double OnFacet(FacetPoint e) =>
            isAxisymmetric || !(e.IsRobin || e.IsContact)
                ? 0
                : Math.Pow((Flux(e.Position) - e.Inside.Value(solution.Flux)).Dot(e.Normal), 2)
                    * (e.IsContact ? e.ContactResistance : 1 / e.RobinCoefficient);
        return Math.Sqrt(
            solution.IntegrateOverCells(InCell).Sum() + solution.IntegrateOverFacets(OnFacet).Sum()
        );
    }

    private Vector Flux(Point p) => new(flux[0].At(p), flux[1].At(p), flux[2].At(p));

    private bool Chance() => random.Next(2) == 0;

    private double Between(double lower, double upper) =>
        lower + (upper - lower) * random.NextDouble();

    private Expression Linear() =>
        Between(-2, 2) * X
        + Between(-2, 2) * Y
        + (dimension == 3 ? Between(-1, 1) : 0) * Expression.Coordinate(2);

    private Expression Smooth() => Between(-1, 1) + (Chance() ? Linear() : Linear().Sin());

    private Expression Positive() => Chance() ? 1 : 1 + 0.5 * Linear().Sin();

    private void SetRegion(
        string name,
        int side,
        Expression[] sigma,
        Expression u,
        Expression divergence
    )
    {
        var k = conductivities[side];
        var c = reactions[side];
        var f = divergence + c * u;
        Expression[] b =
        [
            .. Enumerable.Range(0, 3).Select(axis => k.Pow(-1) * sigma[axis] + u.D(axis)),
        ];
        Problem =
            dimension == 2
                ? Problem
                    .WithConductivity(name, (x, y) => k.Of(x, y))
                    .WithReaction(name, (x, y) => c.Of(x, y))
                    .WithSource(name, (x, y) => f.Of(x, y))
                    .WithBodyForce(name, (x, y) => (b[0].Of(x, y), b[1].Of(x, y)))
                : Problem
                    .WithConductivity(name, (x, y, z) => k.Of(x, y, z))
                    .WithReaction(name, (x, y, z) => c.Of(x, y, z))
                    .WithSource(name, (x, y, z) => f.Of(x, y, z))
                    .WithBodyForce(name, (x, y, z) =>
                        (b[0].Of(x, y, z), b[1].Of(x, y, z), b[2].Of(x, y, z))
                    );
    }

    private void SetConditions()
    {
        var ambient = potentials[1] - exchange.Pow(-1) * flux[0];
        Problem =
            dimension == 2
                ? Problem
                    .WithDirichlet("left", (x, y) => potentials[0].Of(x, y))
                    .WithRobin("right", (x, y) => exchange.Of(x, y), (x, y) => ambient.Of(x, y))
                    .WithContactResistance("contact", (x, y) => resistance.Of(x, y))
                    .WithNormalFlux("bottom side", (x, y) => -flux[1].Of(x, y))
                    .WithNormalFlux("lid", (x, y) => flux[1].Of(x, y))
                : Problem
                    .WithDirichlet("left", (x, y, z) => potentials[0].Of(x, y, z))
                    .WithRobin(
                        "right",
                        (x, y, z) => exchange.Of(x, y, z),
                        (x, y, z) => ambient.Of(x, y, z)
                    )
                    .WithContactResistance("contact", (x, y, z) => resistance.Of(x, y, z))
                    .WithNormalFlux("bottom side", (x, y, z) => -flux[1].Of(x, y, z))
                    .WithNormalFlux("lid", (x, y, z) => flux[1].Of(x, y, z))
                    .WithNormalFlux((x, y, z) => (2 * z - 1) * flux[2].Of(x, y, z));
        Problem = Problem.WithFloatingPotential(
            "conductor",
            Integral(p => flux[1].At(p), (0.5, 1), (1, 1))
        );
        if (!HasPointSource && Chance())
            Problem = Problem.WithNormalFlux("inner", 0);
        else if (dimension == 2 && Chance())
            Problem = Problem.WithDirichlet("inner", (x, y) => potentials[0].Of(x, y));
    }

    private Mesh MakeMesh()
    {
        var mesh =
            dimension == 2
                ? Mesh.Rectangle((left, 0), (left + 1, 1), 4, 2)
                : Mesh.Box((left, 0, 0), (left + 1, 1, 1), 4, 2, 1);
        mesh = mesh.WithRegion("L", p => p.X < left + 0.5)
            .WithRegion("R", p => p.X > left + 0.5)
            .WithInterface("contact", p => Math.Abs(p.X - left - 0.5) < 1e-9)
            .WithInterface("inner", p =>
                Math.Abs(p.Y - 0.5) < 1e-9 && Math.Abs(p.X - left - 0.375) < 0.125
            )
            .WithBoundary("bottom side", p => p.Y < 1e-9)
            .WithBoundary("lid", p => p.Y > 1 - 1e-9 && p.X < left + 0.5)
            .WithBoundary("conductor", p => p.Y > 1 - 1e-9 && p.X > left + 0.5);
        for (int round = random.Next(dimension == 2 ? 4 : 1); round > 0; round--)
            mesh = mesh.Refine([.. Enumerable.Range(0, mesh.CellCount).Where(_ => Chance())]);
        return mesh;
    }

    private IEnumerable<(Goal, double)> MakeGoals(double floating)
    {
        double Mean(Expression of, (double, double) x, (double, double) y) =>
            Integral(of.At, x, y) / Integral(_ => 1, x, y);
        var point = new Point(
            left + Between(0.05, 0.2),
            Between(0.1, 0.9),
            dimension == 3 ? 0.4 : 0
        );
        yield return (Goal.MeanPotential("L"), Mean(potentials[0], (0, 0.5), (0, 1)));
        yield return (Goal.MeanFlux((0, 1), "L"), Mean(flux[1], (0, 0.5), (0, 1)));
        yield return (Goal.MeanPotentialOn("right"), Mean(potentials[1], (1, 1), (0, 1)));
        yield return (
            Goal.MeanPotentialOn("contact"),
            Mean(0.5 * (potentials[0] + potentials[1]), (0.5, 0.5), (0, 1))
        );
        yield return (Goal.MeanPotentialOn("conductor"), floating);
        yield return (Goal.FluxThrough("left"), -Integral(flux[0].At, (0, 0), (0, 1)));
        yield return (Goal.FluxThrough("right"), Integral(flux[0].At, (1, 1), (0, 1)));
        yield return (Goal.FluxThrough("L", "R"), Integral(flux[0].At, (0.5, 0.5), (0, 1)));
        if (dimension == 2)
            yield return (Goal.PotentialAt(point), potentials[0].At(point));
        if (HasPointSource)
            yield break;
        double Density(int side, Point p) =>
            Flux(p).LengthSquared / conductivities[side].At(p)
            + reactions[side].At(p) * Math.Pow(potentials[side].At(p), 2);
        yield return (
            Goal.Energy,
            Integral(p => Density(0, p), (0, 0.5), (0, 1))
                + Integral(p => Density(1, p), (0.5, 1), (0, 1))
                + Integral((resistance * flux[0] * flux[0]).At, (0.5, 0.5), (0, 1))
                + Integral((exchange.Pow(-1) * flux[0] * flux[0]).At, (1, 1), (0, 1))
        );
    }

    /// <summary>
    /// Over a box, which is flat along an axis whose two ends are equal. x counts from the left
    /// side.
    /// </summary>
    private double Integral(Func<Point, double> function, (double, double) x, (double, double) y)
    {
        IEnumerable<(double At, double Weight)> Along(
            (double Start, double End) range,
            int parts
        ) =>
            range.Start == range.End
                ? [(range.Start, 1)]
                : Enumerable
                    .Range(0, parts)
                    .SelectMany(
                        _ => Rule.Abscissas.Zip(Rule.Weights),
                        (part, node) =>
                            (
                                range.Start
                                    + (range.End - range.Start) * (part + node.First) / parts,
                                (range.End - range.Start) * node.Second / parts
                            )
                    );
        int parts = HasPointSource ? 4 : 1;
        return (
            from a in Along(x, parts)
            from b in Along(y, parts)
            from c in Along((0, dimension - 2), 1)
            select a.Weight
                * b.Weight
                * c.Weight
                * (isAxisymmetric ? 2 * Math.PI * (left + a.At) : 1)
                * function(new(left + a.At, b.At, c.At))
        ).Sum();
    }
}
