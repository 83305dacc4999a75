using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// A quadrature point on a facet, at which an integrand reads jumps and boundary data. It moves on
/// after the call, so keep its values and not the point itself.
/// </summary>
public sealed class FacetPoint
{
    private readonly ProblemData data;
    private readonly CellPoint outside;
    private readonly int degree;
    private readonly int basisCount;
    private Corners corners;
    private FacetFrame? frame;
    private Rule rule = Rule.Gauss(0, 1);
    private Dual[] table = [];
    private int insideRow;
    private int outsideRow;
    private double? shapeMeasure;
    private Vector shift;

    internal FacetPoint(ProblemData data, int degree, bool isOnShape = false)
    {
        this.data = data;
        this.degree = degree;
        Inside = new(data, isOnShape);
        outside = new(data, isOnShape);
        basisCount = Polynomials.Count(data.Mesh.Dimension, degree);
    }

    /// <summary>The number of the facet.</summary>
    public int Facet { get; private set; }

    /// <summary>Where the point is.</summary>
    public Point Position => Inside.Position;

    /// <summary>The unit normal, which leaves <see cref="Inside"/>.</summary>
    public Vector Normal =>
        Inside.Jacobian is { } jacobian
            ? jacobian.Normal(ChordNormal) / jacobian.Normal(ChordNormal).Length
            : ChordNormal;

    /// <summary>The facet's diameter, h_e.</summary>
    public double Diameter { get; private set; }

    /// <summary>The facet's length or area.</summary>
    public double Measure =>
        Inside.Jacobian is null && Inside.Girth == 1
            ? ChordMeasure
            : shapeMeasure ??= data.Area(Facet);

    /// <summary>Whether the facet lies between two cells.</summary>
    public bool IsInterior { get; private set; }

    /// <summary>
    /// Whether the potential is given on this facet, or floats. It then has its computed value.
    /// </summary>
    public bool IsDirichlet => Condition is DirichletCondition;

    /// <summary>Whether the normal flux is given on this facet.</summary>
    public bool IsNormalFlux => Condition is FluxCondition;

    /// <summary>Whether σ·n = h (u − a) holds on this facet.</summary>
    public bool IsRobin => Condition is RobinCondition && !IsInterior;

    /// <summary>Whether R σ·n = [u] holds on this facet, which is then interior.</summary>
    public bool IsContact => Condition is not null && IsInterior;

    /// <summary>
    /// The resistance R between two cells, which is zero unless the facet is a contact.
    /// </summary>
    public double ContactResistance => IsContact ? 1 / Coefficient : 0;

    /// <summary>The same point in the cell that the normal leaves.</summary>
    public CellPoint Inside { get; }

    /// <summary>
    /// The same point in the cell that the normal enters. Only an interior facet has one.
    /// </summary>
    /// <exception cref="InvalidOperationException">The facet is on the boundary.</exception>
    public CellPoint Outside =>
        IsInterior ? outside : throw Misuse(nameof(Outside), nameof(IsInterior));

    /// <summary>The given potential g on a Dirichlet facet.</summary>
    /// <exception cref="InvalidOperationException">The facet has no such condition.</exception>
    public double Dirichlet =>
        Condition is DirichletCondition dirichlet
            ? dirichlet.PotentialAt(Inside.Chord)
            : throw Misuse(nameof(Dirichlet), nameof(IsDirichlet));

    /// <summary>
    /// The gradient of g along a Dirichlet facet. For a plain function it comes from differences.
    /// </summary>
    /// <exception cref="InvalidOperationException">The facet has no such condition.</exception>
    public Vector DirichletGradient
    {
        get
        {
            var g = Condition is DirichletCondition dirichlet
                ? dirichlet.Value
                : throw Misuse(nameof(DirichletGradient), nameof(IsDirichlet));
            var second = data.Mesh.Dimension == 3 ? corners[2] - corners[0] : default;
            var gradient = g.Along(
                Inside.Chord,
                corners[1] - corners[0],
                second,
                DirichletCondition.Quantity
            ).Gradient;
            return Tangential(Inside.Jacobian?.Normal(gradient) / Inside.Dilation ?? gradient);
        }
    }

    /// <summary>The given outward flux q on a facet with a flux condition.</summary>
    /// <exception cref="InvalidOperationException">The facet has no such condition.</exception>
    public double NormalFlux =>
        Condition is FluxCondition flux
            ? flux.OutflowAt(Inside.Chord, ChordNormal) / Stretch
            : throw Misuse(nameof(NormalFlux), nameof(IsNormalFlux));

    /// <summary>The coefficient h on a Robin facet.</summary>
    /// <exception cref="InvalidOperationException">The facet has no such condition.</exception>
    public double RobinCoefficient =>
        IsRobin ? Coefficient : throw Misuse(nameof(RobinCoefficient), nameof(IsRobin));

    /// <summary>The ambient value a on a Robin facet.</summary>
    /// <exception cref="InvalidOperationException">The facet has no such condition.</exception>
    public double Ambient =>
        IsRobin
            ? Condition!.PotentialAt(Inside.Chord)
            : throw Misuse(nameof(Ambient), nameof(IsRobin));

    /// <summary>h, or 1/R.</summary>
    internal double Coefficient => Condition!.CoefficientAt(Inside.Chord) / Stretch;

    /// <summary>Null between two cells, but for a contact.</summary>
    internal Condition? Condition { get; private set; }

    internal Corners Corners => corners;

    internal double ChordMeasure { get; private set; }

    internal Vector ChordNormal { get; private set; }

    /// <summary>What turns a weight on the chord into one on the shape.</summary>
    internal double Stretch => (Inside.Jacobian?.Normal(ChordNormal).Length ?? 1) * Inside.Girth;

    internal FacetFrame Frame => frame ??= new(data.Mesh, Facet);

    /// <summary>
    /// The value inside minus the value outside. On the boundary it is the value inside.
    /// </summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public double Jump(ScalarField field) =>
        Inside.Value(field) - (IsInterior ? outside.Value(field) : 0);

    /// <summary>
    /// The value inside minus the value outside. On the boundary it is the value inside.
    /// </summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Jump(VectorField field) =>
        Inside.Value(field) - (IsInterior ? outside.Value(field) : default);

    /// <summary>A vector without its normal part.</summary>
    [MethodImpl(Jit.HotInline)]
    public Vector Tangential(Vector vector) => vector - vector.Dot(Normal) * Normal;

    [MethodImpl(Jit.Hot)]
    internal void Enter(int facet, Rule chosen)
    {
        var mesh = data.Mesh;
        var topology = mesh.Topology;
        if (chosen != rule)
        {
            rule = chosen;
            table = chosen.IsComposite ? [] : chosen.CellBasis(degree);
        }
        Facet = facet;
        IsInterior = !topology.IsBoundary(facet);
        Condition =
            IsInterior && !data.Conditions.IsContact(facet) ? null : data.ConditionOf(facet);
        frame = null;
        shift = topology.ShiftAcross(facet);
        corners = Corners.Of(topology, topology.VerticesOfFacet(facet));
        var normal = mesh.ScaledNormal(facet);
        shapeMeasure = null;
        ChordMeasure = normal.Length;
        ChordNormal = 1 / ChordMeasure * normal;
        Diameter = mesh.Dimension == 2 ? ChordMeasure : mesh.FacetDiameter(facet);
        insideRow = FirstRow(Inside, topology.FirstCell(facet));
        if (IsInterior)
            outsideRow = FirstRow(outside, topology.SecondCell(facet));
    }

    [MethodImpl(Jit.Hot)]
    internal void MoveTo(int index)
    {
        var position = corners.At(rule.Points[index]);
        Inside.MoveTo(
            position,
            table,
            insideRow + index,
            Inside.Frame.IsSimplex && table.Length > 0 ? basisCount : 0
        );
        if (IsInterior)
            outside.MoveTo(
                position + shift,
                table,
                outsideRow + index,
                outside.Frame.IsSimplex && table.Length > 0 ? basisCount : 0
            );
    }

    /// <summary>Moves to any point of the facet.</summary>
    internal void MoveTo(Point position)
    {
        Inside.MoveTo(position);
        if (IsInterior)
            outside.MoveTo(position + shift);
    }

    /// <summary>
    /// The same point of a boundary facet, with the condition of an adjoint problem.
    /// </summary>
    internal FacetPoint For(ProblemData adjoint)
    {
        var twin = (FacetPoint)MemberwiseClone();
        twin.Condition = adjoint.ConditionOf(Facet);
        return twin;
    }

    private static InvalidOperationException Misuse(string member, string test) =>
        new($"This facet has no {member}. Ask {test} first.");

    [MethodImpl(Jit.HotInline)]
    private int FirstRow(CellPoint side, int cell)
    {
        side.Enter(cell);
        return side.Frame.IsSimplex
            ? rule.Count * side.Frame.VertexOpposite(data.Mesh.Topology.FacetsOf(cell), Facet)
            : 0;
    }
}
