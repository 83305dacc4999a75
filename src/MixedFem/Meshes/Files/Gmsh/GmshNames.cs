using System.Text.Unicode;

namespace MixedFem.Meshes;

/// <summary>Gmsh's $PhysicalNames.</summary>
internal sealed class GmshNames(MeshDraft draft)
{
    /// <summary>Format 2.0 gives a name no dimension.</summary>
    private readonly Dictionary<int, string> namesOfAnyDimension = [];

    public void Read(Scanner scanner)
    {
        for (int left = scanner.Count("names", 2); left > 0; left--)
        {
            int first = Math.Abs(scanner.Integer("the number of a group"));
            bool hasDimension = scanner.AtNumber;
            if (hasDimension && first > 3)
                throw scanner.Damaged(
                    Invariant($"Expected a dimension, from 0 to 3, but found {first}.")
                );
            var names = hasDimension ? draft.Elements(first).Names : namesOfAnyDimension;
            int number = hasDimension ? Math.Abs(scanner.Integer("the number of a group")) : first;
            var text = scanner.RestOfLine().Trim(" \t"u8);
            if (text.LastIndexOf((byte)'"') is > 0 and var end && text[0] == '"')
                text = text[1..end];
            string name = MeshFile.Decode(text);
            if (!string.IsNullOrWhiteSpace(name))
                names[number] = name;
            if (!Utf8.IsValid(text) && draft.Notes.Count == 0)
                draft.Remark(
                    $"Names such as {Names.Quoted(name)} are read as Latin-1. "
                        + "If they look wrong, save the file as UTF-8."
                );
        }
    }

    /// <summary>Once the groups are known.</summary>
    public void Finish()
    {
        foreach (var list in Enumerable.Range(1, 3).Select(draft.Elements))
        {
            foreach (
                var (number, name) in namesOfAnyDimension.Where(name =>
                    list.Groups.ContainsKey(name.Key)
                )
            )
                list.Names[number] = name;
        }
    }
}
