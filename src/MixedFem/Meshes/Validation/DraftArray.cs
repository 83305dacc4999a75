using System.Runtime.InteropServices;

namespace MixedFem.Meshes;

/// <summary>The values that a file gives some of its elements, under one name.</summary>
internal sealed class DraftArray(string name, int components)
{
    private readonly List<int> elements = [];
    private readonly List<double> values = [];

    public string Name => name;

    public int Components => components;

    /// <summary>How many elements have values.</summary>
    public int Count => elements.Count;

    /// <summary>Each element with its first component.</summary>
    public IEnumerable<(int Element, double Value)> Entries =>
        elements.Select((element, row) => (element, values[row * components]));

    public void Add(int element, ReadOnlySpan<double> tuple)
    {
        elements.Add(element);
        values.AddRange(tuple);
    }

    /// <summary>The values of all elements, with NaN where there are none.</summary>
    public CellValues Filled(int elementCount)
    {
        var filled = new double[elementCount * components];
        Array.Fill(filled, double.NaN);
        for (int row = 0; row < Count; row++)
        {
            var tuple = CollectionsMarshal.AsSpan(values).Slice(row * components, components);
            tuple.CopyTo(filled.AsSpan(elements[row] * components));
        }

        return new(name, filled, components);
    }
}
