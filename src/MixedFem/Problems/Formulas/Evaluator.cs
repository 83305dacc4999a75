using System.Diagnostics;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MixedFem.Problems;

/// <summary>
/// Formulas of the position as a list of steps, each of which serves eight points at once and
/// carries no derivatives.
/// </summary>
internal sealed class Evaluator
{
    /// <summary>Their operands are places in this list.</summary>
    private readonly Node[] steps;

    private Evaluator(Formula[] parts, Formula[] results)
    {
        var places = parts.Index().ToDictionary(part => part.Item.Index, part => part.Index);
        steps = Array.ConvertAll(parts, part =>
            part.Node with
            {
                First = places.GetValueOrDefault(part.Node.First),
                Second = places.GetValueOrDefault(part.Node.Second),
            }
        );
        Results = Array.ConvertAll(results, result => places[result.Index]);
    }

    public int StepCount => steps.Length;

    /// <summary>The step that gives each formula.</summary>
    public int[] Results { get; }

    /// <summary>
    /// Null if a formula can jump, since rounding could then put a point on the other side than
    /// the function does.
    /// </summary>
    public static Evaluator? Of(Formula[] formulas)
    {
        Formula[] parts =
        [
            .. formulas.SelectMany(formulas[0].Tape.PartsOf).Distinct().OrderBy(part => part.Index),
        ];
        static bool IsServed(Node node) =>
            node.Operation == Operation.Input
                ? node.Number < Tape.FirstDirection
                : node.Operation
                    is not (
                        Operation.Select
                        or Operation.Capped
                        or Operation.Floor
                        or Operation.Atan2
                    );
        return parts.All(part => IsServed(part.Node)) ? new(parts, formulas) : null;
    }

    /// <summary>
    /// Writes the value of every step, for the three coordinates of eight points.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ReadOnlySpan<Lanes> position, Span<Lanes> values)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            var first = values[step.First];
            values[i] = step.Operation switch
            {
                Operation.Input => position[(int)step.Number],
                Operation.Constant => Vector512.Create(step.Number),
                Operation.Add => first + values[step.Second],
                Operation.Scale => step.Number * first,
                Operation.Multiply => first * values[step.Second],
                Operation.Reciprocal => Lanes.One / first,
                Operation.Abs => Vector512.Abs(first),
                Operation.Max => Vector512.Max(first, values[step.Second]),
                Operation.Sin => Elementary.Sin(first),
                Operation.Cos => Elementary.Cos(first),
                Operation.Exp => Elementary.Exp(first),
                Operation.Power when step.Number == 0.5 => Vector512.Sqrt(first),
                _ => LaneByLane(step, first),
            };
        }
    }

    [MethodImpl(Jit.Hot)]
    private static Lanes LaneByLane(in Node step, in Lanes x)
    {
        Span<double> values = stackalloc double[Lanes.Count];
        x.CopyTo(values);
        foreach (ref double value in values)
        {
            value = step.Operation switch
            {
                Operation.Power => Math.Pow(value, step.Number),
                Operation.Log => Math.Log(value),
                Operation.Tanh => Math.Tanh(value),
                _ => throw new UnreachableException(),
            };
        }

        return Vector512.Create<double>(values);
    }
}
