namespace MixedFem.Meshes;

/// <summary>
/// Gmsh's $ElementData: each view becomes an array on the elements that it lists.
/// </summary>
internal sealed class GmshData(MeshFile file, MeshDraft draft)
{
    /// <summary>Null in a file without such data, where no element is ever looked up.</summary>
    private readonly Dictionary<long, (int Dimension, int Index)>? elements =
        file.Bytes.AsSpan().IndexOf("$ElementData"u8) >= 0 ? [] : null;

    private readonly Dictionary<string, int> firstStep = [];
    private readonly HashSet<string> withStrays = [];

    public void Register(long number, int dimension, int index) =>
        elements?[number] = (dimension, index);

    public void Read(Scanner scanner)
    {
        string name = "";
        for (int tag = 0, count = scanner.Count("string tags", 1); tag < count; tag++)
        {
            scanner.Word("a string tag");
            scanner.Position = scanner.Place;
            string text = MeshFile.Decode(scanner.RestOfLine()).Trim().Trim('"');
            name = tag == 0 ? text : name;
        }

        for (int left = scanner.Count("real tags", 1); left > 0; left--)
            scanner.Real("a real tag");
        int tagCount = scanner.Integer("the number of integer tags", 3);
        int step = scanner.Integer("the time step");
        int components = scanner.Integer("the number of components", 1, InputLimits.Components);
        int rows = scanner.Count("rows of data", 1 + components);
        for (int tag = 3; tag < tagCount; tag++)
            scanner.Integer("an integer tag");

        name = string.IsNullOrWhiteSpace(name) ? "data" : name;
        if (!firstStep.TryAdd(name, step) && firstStep[name] != step)
            name = Invariant($"{name}, step {step}");
        if (file.IsBinary)
            scanner.RestOfLine();
        scanner.Binary = file.IsBinary;
        ReadRows(scanner, name, rows, new double[rows == 0 ? 0 : components]);
    }

    public void Finish()
    {
        if (withStrays.Count > 0)
        {
            draft.Warn(
                $"The data {Names.Few(withStrays.Order(StringComparer.Ordinal))} "
                    + "list elements that "
                    + "the file does not have. They may belong to another numbering of the mesh."
            );
        }
    }

    private void ReadRows(Scanner scanner, string name, int rows, double[] tuple)
    {
        for (int row = 0; row < rows; row++)
        {
            long number = scanner.Long("the number of an element", NumberType.Int32);
            for (int i = 0; i < tuple.Length; i++)
                tuple[i] = scanner.Real("a value");
            if (elements is not null && elements.TryGetValue(number, out var element))
                draft
                    .Elements(element.Dimension)
                    .ArrayNamed(name, tuple.Length)
                    .Add(element.Index, tuple);
            else
                withStrays.Add(name);
        }
    }
}
