namespace MixedFem.Problems;

/// <summary>
/// Runs a function of <see cref="Jet"/>s on numbers that record what is done to them, and again for
/// each outcome of its comparisons. A function that reads a value, or has too many paths, is plain
/// code and gives no formula.
/// </summary>
internal sealed class Tracer
{
    private const int MostPaths = 1024;
    private const int MostComparisons = 128;
    private const int MostNodes = 6000;

    [ThreadStatic]
    private static Tracer? current;

    private readonly Tape tape;
    private readonly int firstNode;

    /// <summary>The outcomes along the current path.</summary>
    private readonly List<(Formula Test, bool IsNegative)> path = [];
    private int paths;
    private bool isPlain;

    private Tracer(Tape tape)
    {
        this.tape = tape;
        firstNode = tape.Count;
    }

    /// <summary>The point that stands for all points while a function is traced.</summary>
    public static Point Anywhere { get; } = new(double.NaN, double.NaN, double.NaN);

    public static bool IsActive => current is not null;

    public static Tape Tape =>
        Current.tape.Count - Current.firstNode < MostNodes ? Current.tape : throw GiveUp();

    private static Tracer Current =>
        current
        ?? throw new InvalidOperationException(
            "A number was kept from inside a function of (x, y). Use it only there."
        );

    public static Formula? Trace(Tape tape, Func<Point, Jet> function) =>
        Trace(tape, function, () => [function(Anywhere)])?[0];

    public static Formula[]? Trace(Tape tape, object owner, Func<Jet[]> function) =>
        tape.Once(owner, () =>
        {
            var outer = current;
            current = new(tape);
            try
            {
                return current.Explore(function) is var formulas && current.isPlain
                    ? null
                    : formulas;
            }
            catch (Exception failure)
                when (failure is not (OperationCanceledException or OutOfMemoryException))
            {
                // It may be on a path that no point takes. If one does, the solve meets it again.
                return null;
            }
            finally
            {
                current = outer;
            }
        });

    /// <summary>A comparison. The first time it is met, it is taken to hold.</summary>
    public static bool IsNegative(Formula test)
    {
        if (test.IsConstant)
            return test.Node.Number < 0;
        if (IsSumOfSquares(test))
            return false;
        var path = Current.path;
        if (path.FindIndex(step => step.Test == test) is >= 0 and var known)
            return path[known].IsNegative;
        path.Add((test, true));
        return path.Count <= MostComparisons ? true : throw GiveUp();
    }

    public static Exception GiveUp()
    {
        Current.isPlain = true;
        return new NotSupportedException("The function cannot be traced.");
    }

    /// <summary>
    /// Such a test never holds, and leaving it out keeps the cube root of r² free of branches.
    /// </summary>
    private static bool IsSumOfSquares(Formula test) =>
        test.Node.Operation == Operation.Add
            ? IsSumOfSquares(test.First) && IsSumOfSquares(test.Second)
            : test.Node.Operation == Operation.Multiply && test.First == test.Second;

    /// <summary>The function's results on all paths that begin as the current one.</summary>
    private Formula[] Explore(Func<Jet[]> function)
    {
        if (++paths > MostPaths)
            throw GiveUp();
        int given = path.Count;
        var results = Array.ConvertAll(function(), jet => jet.Formula);
        while (path.Count > given)
        {
            var test = path[^1].Test;
            path[^1] = (test, false);
            results =
            [
                .. results.Zip(Explore(function), (first, second) =>
                    Formula.Select(test, first, second)
                ),
            ];
            path.RemoveAt(path.Count - 1);
        }

        return results;
    }
}
