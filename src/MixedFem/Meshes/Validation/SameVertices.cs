namespace MixedFem.Meshes;

/// <summary>Compares elements, given by their indices, as sets of vertices.</summary>
internal sealed class SameVertices(Func<int, ReadOnlySpan<int>> verticesOf) : IEqualityComparer<int>
{
    public bool Equals(int x, int y)
    {
        ReadOnlySpan<int> first = verticesOf(x);
        ReadOnlySpan<int> second = verticesOf(y);
        return first.Length == second.Length
            && !first.ContainsAnyExcept(second)
            && !second.ContainsAnyExcept(first);
    }

    public int GetHashCode(int element)
    {
        int hash = 0;
        foreach (int vertex in verticesOf(element))
            hash += HashCode.Combine(vertex);
        return hash;
    }
}
