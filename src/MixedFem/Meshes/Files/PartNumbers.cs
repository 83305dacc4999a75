namespace MixedFem.Meshes;

/// <summary>Numbers the parts of a mesh for a file.</summary>
internal static class PartNumbers
{
    /// <summary>
    /// A part keeps the number that it was read with, if that is positive. The others take the
    /// lowest free ones.
    /// </summary>
    public static int[] Of(Labels labels)
    {
        int[] free = Free(labels.Parts.Select(part => part.Number ?? 0), labels.Parts.Length);
        int next = 0;
        return Array.ConvertAll(labels.Parts, part =>
            part.Number is > 0 and int number ? number : free[next++]
        );
    }

    /// <summary>The lowest positive numbers that are not taken.</summary>
    public static int[] Free(IEnumerable<int> taken, int count) =>
        [.. Enumerable.Range(1, int.MaxValue).Except(taken).Take(count)];
}
