using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MixedFem.Integrands;

/// <summary>One thread's values of a source or of K at all points of a rule on a simplex.</summary>
internal sealed class RuleValues(ProblemData data)
{
    private object? owner;
    private Evaluator? evaluator;
    private Lanes[] steps = [];
    private double[] values = [];
    private int stride;
    private int filledCell = -1;
    private Rule? filledRule;

    /// <summary>
    /// Finds the values unless it has them. It fails if no formula can give them.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public bool TryFind(object sourceOrMaterial, int cell, in CellFrame frame, Rule rule)
    {
        if (cell != filledCell || rule != filledRule || sourceOrMaterial != owner)
            Fill(sourceOrMaterial, cell, frame, rule);
        return evaluator is not null;
    }

    [MethodImpl(Jit.HotInline)]
    public double At(int point, int entry = 0) => values[entry * stride + point];

    public ReadOnlySpan<double> All => values.AsSpan(0, filledRule!.Count);

    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor TensorAt(int point) =>
        evaluator!.Results.Length switch
        {
            1 => SymmetricTensor.Isotropic(At(point)),
            3 => new(At(point), At(point, 1), At(point, 2)),
            _ => new(
                At(point),
                At(point, 1),
                At(point, 2),
                At(point, 3),
                At(point, 4),
                At(point, 5)
            ),
        };

    [MethodImpl(Jit.Hot)]
    private void Fill(object sourceOrMaterial, int cell, in CellFrame frame, Rule rule)
    {
        if (sourceOrMaterial != owner)
            (owner, evaluator) = (sourceOrMaterial, data.Evaluators.For(sourceOrMaterial));
        if (rule != filledRule)
            filledRule = rule;
        filledCell = cell;
        if (evaluator is null)
            return;

        Lanes[] reference = rule.InLanes;
        int groups = reference.Length / 3;
        stride = groups * Lanes.Count;
        var all = Dense.Workspace(ref steps, evaluator.StepCount);
        var results = MemoryMarshal.Cast<double, Lanes>(
            Dense.Workspace(ref values, stride * evaluator.Results.Length)
        );
        InlineArray3<Lanes> position = default;
        for (int group = 0; group < groups; group++)
        {
            var (a, b, c) = (
                reference[3 * group],
                reference[3 * group + 1],
                reference[3 * group + 2]
            );
            position[0] =
                Vector512.Create(frame.Origin.X) + (frame.A.X * a + frame.B.X * b + frame.C.X * c);
            position[1] =
                Vector512.Create(frame.Origin.Y) + (frame.A.Y * a + frame.B.Y * b + frame.C.Y * c);
            position[2] =
                Vector512.Create(frame.Origin.Z) + (frame.A.Z * a + frame.B.Z * b + frame.C.Z * c);
            evaluator.Run(position, all);
            for (int entry = 0; entry < evaluator.Results.Length; entry++)
                results[entry * groups + group] = all[evaluator.Results[entry]];
        }
    }
}
