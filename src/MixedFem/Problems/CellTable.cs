using System.Runtime.InteropServices;

namespace MixedFem.Problems;

/// <summary>A value for each cell, which many cells may share.</summary>
internal sealed class CellTable<T>(T[] values, int[] indices)
{
    /// <summary>The values that some cell has.</summary>
    public IEnumerable<T> Used => field ??= FindUsed();

    public T this[int cell]
    {
        [MethodImpl(Jit.HotInline)]
        get => values[indices[cell]];
    }

    public CellTable<TNew> Select<TNew>(Converter<T, TNew> convert) =>
        new(Array.ConvertAll(values, convert), indices);

    /// <summary>Gives some cells a value of their own.</summary>
    public CellTable<T> With(IReadOnlyList<int> cells, Func<int, T> valueOf) =>
        With(cells, cell => (int?)cell, valueOf);

    /// <summary>
    /// Gives new values to those of some cells that have a key. Equal keys share one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public CellTable<T> With<TKey>(
        IEnumerable<int> cells,
        Func<int, TKey?> keyOf,
        Func<TKey, T> valueOf
    )
        where TKey : struct, IEquatable<TKey>
    {
        List<T> list = [.. values];
        Dictionary<TKey, int> known = [];
        int[]? changed = null;
        (TKey Key, int Index) last = default;
        foreach (int cell in cells)
        {
            if (keyOf(cell) is not { } key)
                continue;

            // Neighbours often have the same key.
            if (changed is null || !key.Equals(last.Key))
            {
                ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    known,
                    key,
                    out bool isKnown
                );
                last = (key, isKnown ? index : index = list.Count);
                if (!isKnown)
                    list.Add(valueOf(key));
            }

            changed ??= [.. indices];
            changed[cell] = last.Index;
        }

        return changed is null ? this : new([.. list], changed);
    }

    [MethodImpl(Jit.Hot)]
    private T[] FindUsed()
    {
        var used = new bool[values.Length];
        foreach (int index in indices)
            used[index] = true;
        return [.. values.Where((_, index) => used[index])];
    }
}
