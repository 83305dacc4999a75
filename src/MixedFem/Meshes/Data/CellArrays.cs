using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace MixedFem.Meshes;

/// <summary>
/// The arrays that a mesh and its ancestors were given. Refinement copies none of them: each is
/// handed down when it is first asked for.
/// </summary>
internal sealed class CellArrays : IReadOnlyDictionary<string, CellArray>
{
    private readonly OrderedDictionary<string, Lazy<CellArray>> arrays = [];

    public CellArrays(Mesh mesh)
    {
        foreach (var (array, owner) in mesh.Ancestry.InheritedArrays())
        {
            arrays[array.Name] = new(() =>
                new(mesh, array.Through(mesh.Ancestry.CellsIn(owner, mesh.CellCount)!))
            );
        }
    }

    public int Count => arrays.Count;

    public IEnumerable<string> Keys => arrays.Keys;

    public IEnumerable<CellArray> Values => arrays.Values.Select(array => array.Value);

    public CellArray this[string name] =>
        TryGetValue(name, out var array)
            ? array
            : throw new KeyNotFoundException(
                $"The mesh has no cell array \"{name}\". Its arrays: {Names.Few(Keys)}. "
                    + "Use one of these, or add one with WithCellData. "
                    + "A file's arrays on points are "
                    + "not read: move them to the cells first (in ParaView: "
                    + "Point Data to Cell Data)."
            );

    public bool ContainsKey(string name) => arrays.ContainsKey(name);

    public bool TryGetValue(string name, [MaybeNullWhen(false)] out CellArray array)
    {
        array = arrays.GetValueOrDefault(name)?.Value;
        return array is not null;
    }

    public IEnumerator<KeyValuePair<string, CellArray>> GetEnumerator() =>
        Values.Select(array => KeyValuePair.Create(array.Name, array)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"Cell arrays: {Names.Few(Keys)}";
}
