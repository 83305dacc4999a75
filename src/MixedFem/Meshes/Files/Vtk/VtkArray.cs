namespace MixedFem.Meshes;

/// <summary>
/// The values of an array in one of VTK's files. Where they are text, each has its own place.
/// </summary>
internal sealed record VtkArray(string Name, double[] Values, int Place, int[]? Places = null)
{
    public int Components { get; init; } = 1;

    /// <summary>Whether the file stores it as integers.</summary>
    public bool IsInteger { get; init; }

    public int Tuples => Values.Length / Components;

    public ReadOnlySpan<double> Tuple(int index) => Values.AsSpan(index * Components, Components);

    public int PlaceOf(int index) => Places?[index] ?? Place;

    public static VtkArray Read(string name, Scanner scanner, int count, NumberType type)
    {
        var array = new VtkArray(
            name,
            new double[count],
            scanner.Position,
            scanner.Binary ? null : new int[count]
        );
        for (int i = 0; i < count; i++)
        {
            array.Values[i] = scanner.Number("a value of an array", type);
            array.Places?[i] = scanner.Place;
        }

        return array;
    }

    public int[] Integers(MeshFile file)
    {
        int wrong = Array.FindIndex(Values, value => !Scanner.IsWhole(value, int.MaxValue));
        return wrong < 0
            ? Array.ConvertAll(Values, value => (int)value)
            : throw file.Error(
                PlaceOf(wrong),
                Invariant(
                    $"Expected an index or a count, but found {Values[wrong]}. Correct the file, or save it again."
                )
            );
    }
}
