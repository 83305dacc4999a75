using System.Runtime.Intrinsics;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>One thread's place at which the formulas of a tape are enclosed.</summary>
/// <param name="tape">The formulas.</param>
/// <param name="mesh">The mesh whose curved cells move the place on to their shape.</param>
/// <param name="isClosed">
/// Whether a branch counts that is taken only on the rim of the place.
/// </param>
internal sealed class Site(Tape tape, Mesh? mesh = null, bool isClosed = false)
{
    private readonly Hull[] hulls = new Hull[tape.Count];
    private readonly int[] visits = new int[tape.Count];
    private readonly Hull[] inputs = new Hull[Tape.FirstOfJacobian + 9];
    private int visit;

    [MethodImpl(Jit.Hot)]
    public void MoveTo(in Simplex simplex)
    {
        var corners = simplex.Corners;
        var centre = simplex.Centroid;
        for (int i = simplex.Dimension + 1; i < 4; i++)
            corners[i] = centre;
        for (int axis = 0; axis < 3; axis++)
        {
            var values = Vector256.Create(
                corners[0].FromOrigin[axis],
                corners[1].FromOrigin[axis],
                corners[2].FromOrigin[axis],
                corners[3].FromOrigin[axis]
            );
            inputs[axis] = Hull.Linear(values, centre.FromOrigin[axis]);
            inputs[Tape.FirstDirection + axis] = simplex.FirstDirection[axis];
            inputs[Tape.FirstDirection + 3 + axis] = simplex.SecondDirection[axis];
        }

        if (mesh?.HasCurvedCells == true)
        {
            var jacobian = inputs.AsSpan(Tape.FirstOfJacobian);
            for (int entry = 0; entry < 9; entry++)
                jacobian[entry] = entry % 4 == 0 ? 1 : 0;
            mesh.MapOf(simplex.Cell)?.Enclose(corners, centre, inputs, jacobian);
        }

        Crossing = null;
        visit++;
    }

    /// <summary>
    /// Moves to a box, and returns how far it reaches from its centre along any axis.
    /// </summary>
    public double MoveTo(Vector lower, Vector upper)
    {
        var size = upper - lower;
        double reach = Math.Max(size.X, Math.Max(size.Y, size.Z)) / 2;
        for (int axis = 0; axis < 3; axis++)
            inputs[axis] =
                size[axis] == 0 ? lower[axis] : Hull.Coordinate(lower[axis], upper[axis], reach);
        Crossing = null;
        visit++;
        return reach;
    }

    public void MoveTo(Point point) => MoveTo(point.FromOrigin, point.FromOrigin);

    /// <summary>
    /// The corner values of a linear test that has both signs here, if the formulas so far have met
    /// one.
    /// </summary>
    public Vector256<double>? Crossing { get; private set; }

    public Hull Of(Formula formula) => Of(formula.Index);

    [MethodImpl(Jit.Hot)]
    private ref readonly Hull Of(int index)
    {
        if (visits[index] != visit)
        {
            hulls[index] = Enclose(tape[index]);
            visits[index] = visit;
        }

        return ref hulls[index];
    }

    [MethodImpl(Jit.Hot)]
    private Hull Enclose(in Node node) =>
        node.Operation switch
        {
            Operation.Input => inputs[(int)node.Number],
            Operation.Constant => node.Number,
            Operation.Add => Of(node.First) + Of(node.Second),
            Operation.Scale => node.Number * Of(node.First),
            Operation.Multiply => node.First == node.Second
                ? Of(node.First).Squared()
                : Of(node.First) * Of(node.Second),
            Operation.Reciprocal => Of(node.First).Reciprocal(),
            Operation.Power => Of(node.First).Power(node.Number),
            Operation.Exp => Of(node.First).Exp(),
            Operation.Log => Of(node.First).Log(),
            Operation.Sin => Of(node.First).Sin(),
            Operation.Cos => Of(node.First).Cos(),
            Operation.Tanh => Of(node.First).Tanh(),
            Operation.Atan2 => Hull.Atan2(
                Of(node.First),
                Of(node.Second),
                (int)node.Number,
                isClosed
            ),
            Operation.Capped => Capped(Of(node.First), Of(node.Second).Size),
            _ => Branch(node),
        };

    private static Hull Capped(in Hull hull, double size) =>
        hull with
        {
            Lower = double.MaxNumber(hull.Lower, -size),
            Upper = double.MinNumber(hull.Upper, size),
        };

    private Hull Branch(in Node node)
    {
        if (node.Operation == Operation.Floor)
            return Floor(node.First);
        bool isAbs = node.Operation == Operation.Abs;
        if (IsNegative(isAbs ? node.First : node.Test) is bool negative)
            return isAbs
                ? (negative ? -1 : 1) * Of(node.First)
                : Of(negative ? node.First : node.Second);
        NoteCrossing(Of(isAbs ? node.First : node.Test));
        var a = Of(node.First);
        if (isAbs)
            return Hull.Rough(0, a.Size, a.MayJump);
        var b = Of(node.Second);
        return node.Operation == Operation.Max
            ? Hull.Rough(
                Math.Max(a.Lower, b.Lower),
                Math.Max(a.Upper, b.Upper),
                a.MayJump || b.MayJump
            )
            : Hull.Rough(Math.Min(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper), mayJump: true);
    }

    /// <summary>
    /// Null if the test has both signs. A switch that misses the rim only by rounding lies on it.
    /// </summary>
    private bool? IsNegative(int test)
    {
        var hull = Of(test);
        if (hull.Upper < 0 || hull.Lower >= 0)
            return hull.Upper < 0;
        if (isClosed || !IsAnalytic(test))
            return null;
        return hull.Lower >= -Noise(test, atUpperEnd: false) ? false
            : hull.Upper <= Noise(test, atUpperEnd: true) ? true
            : null;
    }

    /// <summary>
    /// Whether a test that only touches zero does so on a set without volume, as an analytic one
    /// does. Another may stay at zero.
    /// </summary>
    private bool IsAnalytic(int test) => double.IsFinite(Of(test).Radii[0]);

    private void NoteCrossing(in Hull test) =>
        Crossing ??= test.Degree == 1 ? test.AtCorners : null;

    private Hull Floor(int operand)
    {
        var hull = Of(operand);
        bool isExact = isClosed || !IsAnalytic(operand) || hull.Degree == 0;
        double lower = Math.Floor(hull.Lower + (isExact ? 0 : Noise(operand, atUpperEnd: false)));
        double upper = Math.Floor(hull.Upper - (isExact ? 0 : Noise(operand, atUpperEnd: true)));
        if (lower < upper)
            NoteCrossing(hull - Math.Ceiling((lower + upper) / 2));
        return Hull.Rough(lower, Math.Max(lower, upper), mayJump: true);
    }

    /// <summary>
    /// The rounding of one end of a sum's range, which goes by the sizes of its terms at that end.
    /// </summary>
    private double Noise(int index, bool atUpperEnd, int depth = 3) =>
        tape[index] switch
        {
            { Operation: Operation.Add } sum when depth > 0 => Noise(
                sum.First,
                atUpperEnd,
                depth - 1
            ) + Noise(sum.Second, atUpperEnd, depth - 1),
            { Operation: Operation.Scale } multiple => Math.Abs(multiple.Number)
                * Noise(multiple.First, atUpperEnd == multiple.Number > 0, depth),
            { Operation: Operation.Abs } size when Of(size.First).Degree <= 1 => Noise(
                size.First,
                atUpperEnd,
                depth
            ),
            _ => 3e-16 * Math.Abs(atUpperEnd ? Of(index).Upper : Of(index).Lower),
        };
}
