using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;
using MixedFem.Solutions;

namespace MixedFem.Goals;

/// <summary>
/// Green's third identity on the cone of a <see cref="Pole"/>. With a cut-off χ that is 1 at the
/// point and 0 where the cone ends, u(x₀) = ∫ u K∇G·∇χ + ∫ G σ·∇χ + ∫ (f − c u) χG + ∫ χ K∇G·b −
/// ∫_∂ χG σ·n. The weights of u and σ vanish near the point, so their energy is finite. χ is linear
/// on each cell, so that they are analytic there.
/// </summary>
internal sealed class FundamentalSolution
{
    private readonly Functional functional;
    private readonly Pole pole;
    private readonly Solution primal;
    private readonly Mesh mesh;
    private readonly PoleRules rules;
    private readonly Dictionary<int, Linear> cutOff = [];
    private readonly ConcurrentDictionary<int, Rule> ruleOfCell = [];

    /// <summary>That of G, which on the axis is 3.</summary>
    private readonly int dimension;

    /// <summary>
    /// Off the axis, χG is divided by the weight 2πr, whose derivative then joins the weight of σ.
    /// </summary>
    private readonly bool isRing;

    /// <summary>The distance at which the cone ends, and G is zero.</summary>
    private readonly double reach;

    /// <summary>
    /// No point of a rule is truly closer to the pole than the rounding of its coordinates.
    /// </summary>
    private readonly double closest;

    public FundamentalSolution(Functional functional, Pole pole)
    {
        this.functional = functional;
        this.pole = pole;
        primal = functional.Primal;
        mesh = primal.Mesh;
        dimension = pole.IsOnAxis ? 3 : mesh.Dimension;
        isRing = primal.Data.Revolution is not null && !pole.IsOnAxis;
        bool[] ends = pole.Ends();
        double[] radii =
        [
            .. Enumerable
                .Range(0, mesh.VertexCount)
                .Select(vertex => pole.InMetric(mesh.Vertex(vertex)).Length),
        ];
        reach = radii.Where((_, vertex) => ends[vertex]).DefaultIfEmpty(radii.Max()).Min();
        double[] values = Array.ConvertAll(radii, r => Math.Clamp(1.5 * (1 - r / reach), 0, 1));
        foreach (int vertex in pole.Near.SelectMany(mesh.VerticesOf))
            values[vertex] = 1;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (mesh.VerticesOf(cell).Any(vertex => values[vertex] > 0))
                cutOff[cell] = Linear.On(mesh, cell, vertex => values[vertex]);
        }

        double rounding = pole.Tolerance / Math.Sqrt(pole.Shape.SmallestEigenvalue);
        double accuracy = mesh.Dimension == 2 ? 1e-14 : 1e-10;
        closest = 0.01 * rounding;
        rules = new(
            functional.Degree + (primal.Data.Revolution is null ? 1 : 4),
            accuracy,
            rounding
        );
        functional.Accuracy = Math.Max(functional.Accuracy, accuracy + rounding / reach);
    }

    public void Add(double factor)
    {
        // For u = 1 the identity says what G must be divided by.
        double scale = factor / AccurateSum(OverCells(x => Weights(x, 1).Source, WhereCutOffFalls));
        functional.AddInCells(x => Weights(x, scale), WhereCutOffFalls);
        functional.AddAgainstSource(
            x => scale * Truncated(x),
            x => cutOff.ContainsKey(x.Cell) ? RuleOf(x.Cell) : Rule.None
        );
        if (primal.Integrals.Proofs.Force is { } force)
            AddBodyForce(force, scale);
        foreach (
            int facet in primal.Data.BoundaryFacets.Where(facet =>
                cutOff.ContainsKey(mesh.Topology.FirstCell(facet))
            )
        )
        {
            if (
                primal.Data.ConditionOf(facet)
                is not ({ FixesPotential: true } or FluxCondition { ConstantOutflow: 0 })
            )
                AddSide(facet, -scale);
        }
    }

    private double[] OverCells(Func<CellPoint, double> integrand, Func<CellPoint, Rule> ruleOf) =>
        primal.Integrals.OverCells(1, (x, values) => values[0] = integrand(x), ruleOf)[0];

    private Rule WhereCutOffFalls(CellPoint x) =>
        cutOff.TryGetValue(x.Cell, out var linear) && (isRing || linear.Gradient != default)
            ? RuleOf(x.Cell)
            : Rule.None;

    private Rule RuleOf(int cell) =>
        ruleOfCell.GetOrAdd(cell, _ =>
            rules.For(InMetric(mesh.Topology.VerticesOf(cell)), pole.Within(cell))
        );

    private Vector[] InMetric(ReadOnlySpan<int> vertices)
    {
        var corners = Corners.Of(mesh.Topology, vertices);
        return Array.ConvertAll(corners[..vertices.Length].ToArray(), pole.InMetric);
    }

    private double Radius(Point p) => Math.Max(pole.InMetric(p).Length, closest);

    private double Green(double r) => dimension == 2 ? Math.Log(reach / r) : 1 / r - 1 / reach;

    private double Girth(Point p) => isRing ? Revolution.Girth(p) : 1;

    private double Truncated(int cell, Point p) => cutOff[cell].At(p) * Green(Radius(p)) / Girth(p);

    private double Truncated(CellPoint x) => Truncated(x.Cell, x.Position);

    /// <summary>K∇G.</summary>
    private Vector Conducted(CellPoint x)
    {
        double r = Radius(x.Position);
        double multiple = primal.Data.Given.Materials[x.Cell].At(default).XX / pole.Shape.XX;
        return multiple
            * (pole.IsOnAxis ? Revolution.Girth(x.Position) : 1)
            / (dimension == 2 ? r * r : r * r * r)
            * (pole.Position - x.Position);
    }

    private (double Source, Vector Force) Weights(CellPoint x, double scale)
    {
        var slope = scale * cutOff[x.Cell].Gradient;
        var radial = new Vector(isRing ? scale * Truncated(x) / x.Position.X : 0, 0);
        return (
            Conducted(x).Dot(slope),
            radial - Green(Radius(x.Position)) / Girth(x.Position) * slope
        );
    }

    /// <summary>
    /// ∫ χ K∇G·b. What b_h leaves out meets only what the projection of that weight does. Next to
    /// the pole the weight's square has no integral, so there the rest of b counts by its largest
    /// value.
    /// </summary>
    private void AddBodyForce(ProjectedForce force, double scale)
    {
        Vector Weight(CellPoint x) => scale * cutOff[x.Cell].At(x.Position) * Conducted(x);
        var projection = Projection.Onto(
            new VectorField("weight", mesh, force.Field.Degree),
            primal,
            (x, values) =>
            {
                var weight = Weight(x);
                for (int axis = 0; axis < 3; axis++)
                    values[axis] = weight[axis];
            },
            cell => cutOff.ContainsKey(cell) && force.Proof.RuleOf(cell) is not null
        );
        double[][] sums = primal.Integrals.OverCells(
            3,
            (x, values) =>
            {
                var weight = Weight(x);
                values[0] = weight.Dot(x.ProjectedForce);
                values[1] = weight.Length;
                values[2] = (weight - x.Value(projection)).LengthSquared;
            },
            x => cutOff.ContainsKey(x.Cell) ? RuleOf(x.Cell) : Rule.None
        );
        functional.AddConstant(sums[0]);
        foreach (int cell in cutOff.Keys)
            functional.Doubt[cell] += pole.Near.Contains(cell)
                ? sums[1][cell] * force.LargestRest(cell)
                : Math.Sqrt(sums[2][cell]) * force.Rest(cell)
                    + force.Miss(cell) * projection.Largest(cell);
    }

    /// <summary>
    /// ∫ χG σ·n on a radial side. Unless σ·n is a given constant, χG is projected. What that leaves
    /// out is orthogonal to σ_h·n.
    /// </summary>
    private void AddSide(int facet, double scale)
    {
        var e = new FacetPoint(primal.Data, functional.Degree);
        var rule = rules.For(InMetric(mesh.Topology.VerticesOfFacet(facet)), OnFacet(facet));
        e.Enter(facet, Rule.Gauss(mesh.Dimension - 1, 1));
        double[] Terms(Func<double> integrand) => [.. rule.Points.Zip(rule.Weights, (p, weight) =>
                {
                    e.MoveTo(e.Corners.At(p));
                    return weight * e.Measure * integrand();
                })];

        if (
            primal.Data.Conditions.Given(facet) is FluxCondition { IsConstant: true }
            && !mesh.IsCurved(e.Inside.Cell)
        )
        {
            functional.AddConstant(Terms(() => scale * Truncated(e.Inside) * e.NormalFlux));
            return;
        }

        var projection = FacetPolynomial.Projection(
            e.Frame,
            functional.Degree,
            e.Corners,
            rule,
            p => scale * Truncated(e.Inside.Cell, p)
        );
        double Rest() => scale * Truncated(e.Inside) - projection.At(e.Position).Value;
        functional.AddToFluxWeight(facet, 1, ScalarData.Of(projection.At));
        double rest = Math.Sqrt(Terms(() => Square(Rest())).Sum());
        var proof = primal.Integrals.Proofs.Boundary;
        int index = primal.Data.BoundaryIndexOf(facet);
        var h = proof.MissOf(index, DataProofs.Coefficient);
        double residual =
            Math.Sqrt(
                primal.Integrals.OverProved([facet], point =>
                    Square(primal.Residuals.Outflow(point))
                )[0]
            )
            + proof.MissOf(index, DataProofs.Outflow).Norm
            + h.Norm * Math.Abs(primal.Residuals.ConstantExcess(facet));
        functional.Doubt[e.Inside.Cell] += rest * residual;
        functional.Remainder[e.Inside.Cell] +=
            rest * Math.Sqrt(primal.Integrals.Proofs.LargestCoefficient(facet));
    }

    private Barycentric? OnFacet(int facet)
    {
        if (!pole.Holds(facet))
            return null;
        int cell = mesh.Topology.FirstCell(facet);
        var weights = pole.Within(cell)!.Value;
        int opposite = new CellFrame(mesh, cell).VertexOpposite(
            mesh.Topology.FacetsOf(cell),
            facet
        );
        return Vector256.Create<double>([
            .. Enumerable.Range(0, 4).Where(i => i != opposite).Select(i => weights[i]),
            0,
        ]);
    }
}
