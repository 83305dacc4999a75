namespace MixedFem.Support;

/// <summary>Names in messages.</summary>
internal static class Names
{
    private const int MostShown = 12;
    private const int LongestShown = 80;

    /// <summary>The first few in quotes, and the count of the rest.</summary>
    public static string Few(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string shown = string.Join(", ", all.Take(MostShown).Select(Quoted));
        return all.Length == 0 ? "none"
            : all.Length <= MostShown ? shown
            : Invariant($"{shown} and {all.Length - MostShown:N0} more");
    }

    public static string Quoted(string name) =>
        name.Length <= LongestShown ? $"\"{name}\"" : $"\"{name[..LongestShown]}…\"";
}
