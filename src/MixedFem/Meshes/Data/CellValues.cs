namespace MixedFem.Meshes;

/// <summary>A named array, with the components of each cell together.</summary>
internal sealed record CellValues(string Name, double[] Values, int Components = 1)
{
    /// <summary>The same array on other cells, each with the values of its source.</summary>
    public CellValues Through(IReadOnlyList<int> source)
    {
        var values = new double[source.Count * Components];
        for (int cell = 0; cell < source.Count; cell++)
            Array.Copy(Values, source[cell] * Components, values, cell * Components, Components);
        return this with { Values = values };
    }
}
