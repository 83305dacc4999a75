using System.Globalization;
using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>An array that belongs to a whole grid.</summary>
internal readonly record struct VtkField(string Name, int[] Values, int Components);

/// <summary>
/// Names in VTK's files, which have no place of their own for them. The cell array "region" has one
/// value for each set of regions. The field array "region:2:iron" lists the values that belong to
/// region 2, iron, and "facets:5:rim" lists the vertices of the facets of part 5, rim, by their
/// <see cref="VtkVertexNumbers"/>. In a file without those, they are the numbers of its points.
/// </summary>
internal static partial class VtkNames
{
    public const string RegionArray = "region";

    public static (int[] RegionOfCell, List<VtkField> Fields) Encode(Mesh mesh)
    {
        var labels = mesh.CellLabels;
        int[] numbers = PartNumbers.Of(labels);
        int[] spare = PartNumbers.Free(numbers, labels.PartsOfLabel.Length);
        int[] valueOfLabel =
        [
            .. labels.PartsOfLabel.Select(
                (parts, label) =>
                    parts switch
                    {
                        [] => 0,
                        [int only] => numbers[only],
                        _ => spare[label],
                    }
            ),
        ];
        var fields = Fields(
            "region",
            labels,
            1,
            valueOfLabel.Select((value, label) => (label, new[] { value }))
        );
        int[] labelOf = mesh.FacetLabels.LabelOf;
        var named = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(facet => labelOf[facet] != 0)
            .Select(facet => (labelOf[facet], mesh.Topology.VerticesOfFacet(facet).ToArray()));
        fields = fields.Concat(Fields("facets", mesh.FacetLabels, mesh.Dimension, named));
        return (Array.ConvertAll(labels.LabelOf, label => valueOfLabel[label]), [.. fields]);
    }

    public static bool IsName(string arrayName) => FieldName().IsMatch(arrayName);

    /// <summary>Turns the groups that the array "region" gave into the named regions.</summary>
    public static void DecodeRegions(IEnumerable<VtkArray> fields, MeshDraft draft, MeshFile file)
    {
        var cells = draft.Elements(draft.Dimension);
        Dictionary<int, List<int>> cellsOfValue = new(cells.Groups);
        double members = 0;
        foreach (var (number, name, field) in Parts(fields, "region", file))
        {
            if (cells.Names.Count == 0)
                cells.Groups.Clear();
            cells.Names[number] = name;
            foreach (int value in field.Integers(file).Distinct().Where(cellsOfValue.ContainsKey))
            {
                if (MeshFile.TooLarge(members += cellsOfValue[value].Count) is { } reason)
                    throw file.Error(field.Place, $"The regions have {reason}");
                cellsOfValue[value].ForEach(cell => cells.AddToGroup(number, cell));
            }
        }
    }

    /// <summary>
    /// Adds the named facets. Where they go by the numbers of points, one that no cell has shows
    /// that a filter has changed those numbers, and then none can be trusted.
    /// </summary>
    public static void DecodeFacets(
        IEnumerable<VtkArray> fields,
        MeshDraft draft,
        MeshFile file,
        VtkVertexNumbers numbers,
        bool isRewritten
    )
    {
        int dimension = draft.Dimension;
        var parts = Parts(fields, "facets", file)
            .Select(part =>
                (
                    part.Number,
                    part.Name,
                    part.Field.Place,
                    Facets: part.Field.Integers(file).Chunk(dimension).ToArray()
                )
            )
            .ToList();
        string names = Names.Few(parts.Select(part => part.Name));
        if (parts.Count > 0 && numbers.IsEmpty)
        {
            bool fit = AreFacets(draft, parts.SelectMany(part => part.Facets));
            if (!fit || isRewritten)
            {
                draft.Warn(
                    $"The file lists the facets of {names} by the numbers of their points, "
                        + (
                            fit
                                ? "which a filter may have changed. Check where they are."
                                : "which a filter has changed. They are left out: "
                                    + "name them again with WithBoundary."
                        )
                );
            }

            if (!fit)
                return;
        }

        var facets = draft.Elements(dimension - 1);
        List<string> cut = [];
        foreach (var (number, name, place, listed) in parts)
        {
            var found = numbers.IsEmpty
                ? listed
                : Array.ConvertAll(listed, facet => Array.ConvertAll(facet, numbers.Find));
            facets.Names[number] = name;
            foreach (int[] vertices in found.Where(facet => !facet.Contains(-1)))
                facets.AddToGroup(number, facets.Add(vertices, place));
            if (Array.Exists(found, facet => facet.Contains(-1)))
                cut.Add(name);
        }

        if (cut.Count > 0)
            draft.Warn(
                $"A filter has removed or cut facets of {Names.Few(cut)}. "
                    + "Only those that are whole keep their names."
            );
    }

    private static bool AreFacets(MeshDraft draft, IEnumerable<int[]> listed)
    {
        int dimension = draft.Dimension;
        if (listed.Any(facet => facet.Length != dimension))
            return false;
        var missing = listed.Select(facet => Topology.FacetKey(facet)).ToHashSet();
        var cells = draft.Elements(dimension);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            var v = cells[cell];
            for (int i = 0; i < v.Length; i++)
            {
                ReadOnlySpan<int> facet = [v[i], v[(i + 1) % v.Length], v[(i + 2) % v.Length]];
                missing.Remove(Topology.FacetKey(facet[..dimension]));
            }
        }

        return missing.Count == 0;
    }

    private static IEnumerable<(int Number, string Name, VtkArray Field)> Parts(
        IEnumerable<VtkArray> fields,
        string kind,
        MeshFile file
    )
    {
        foreach (var field in fields)
        {
            var pieces = FieldName().Match(field.Name).Groups;
            if (pieces["kind"].Value != kind)
                continue;
            if (!int.TryParse(pieces["number"].Value, CultureInfo.InvariantCulture, out int number))
                throw file.Error(
                    field.Place,
                    "The number of a part is too large. Correct the name of this array."
                );
            yield return (number, pieces["name"].Value, field);
        }
    }

    private static IEnumerable<VtkField> Fields(
        string kind,
        Labels labels,
        int components,
        IEnumerable<(int Label, int[] Values)> items
    )
    {
        int[] numbers = PartNumbers.Of(labels);
        return items
            .SelectMany(
                item => labels.PartsOfLabel[item.Label],
                (item, part) => (item.Values, Part: part)
            )
            .GroupBy(member => member.Part, member => member.Values)
            .OrderBy(part => part.Key)
            .Select(part => new VtkField(
                $"{kind}:{numbers[part.Key]}:{labels.Parts[part.Key].Name}",
                [.. part.SelectMany(values => values)],
                components
            ));
    }

    [GeneratedRegex(
        "^(?<kind>region|facets):(?<number>[0-9]+):(?<name>.+)",
        RegexOptions.Singleline
    )]
    private static partial Regex FieldName();
}
