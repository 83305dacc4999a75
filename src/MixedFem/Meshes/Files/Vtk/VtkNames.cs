using System.Globalization;
using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>An array that belongs to a whole grid.</summary>
internal readonly record struct VtkField(string Name, int[] Values, int Components);

/// <summary>
/// Names in VTK's files, which have no place of their own for them. The cell array "region" has one
/// value for each set of regions. The field array "region:2:iron" lists the values that belong to
/// region 2, iron, and "facets:5:rim" lists the vertices of the facets of part 5, rim.
/// </summary>
internal static partial class VtkNames
{
    public const string RegionArray = "region";

    public static (int[] RegionOfCell, List<VtkField> Fields) Encode(Mesh mesh, bool withFacets)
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
        if (withFacets)
        {
            int[] labelOf = mesh.FacetLabels.LabelOf;
            var named = Enumerable
                .Range(0, mesh.FacetCount)
                .Where(facet => labelOf[facet] != 0)
                .Select(facet => (labelOf[facet], mesh.Topology.VerticesOfFacet(facet).ToArray()));
            fields = fields.Concat(Fields("facets", mesh.FacetLabels, mesh.Dimension, named));
        }

        return (Array.ConvertAll(labels.LabelOf, label => valueOfLabel[label]), [.. fields]);
    }

    public static bool IsName(string arrayName) => FieldName().IsMatch(arrayName);

    /// <summary>
    /// Turns the groups that the array "region" gave into the named regions, and adds the named
    /// facets.
    /// </summary>
    public static void Decode(IEnumerable<VtkArray> fields, MeshDraft draft, MeshFile file)
    {
        int dimension = draft.Elements(3).Count > 0 ? 3 : 2;
        ElementList cells = draft.Elements(dimension);
        ElementList facets = draft.Elements(dimension - 1);
        Dictionary<int, List<int>> cellsOfValue = new(cells.Groups);
        double members = 0;
        foreach (var field in fields)
        {
            var pieces = FieldName().Match(field.Name).Groups;
            bool isRegion = pieces["kind"].Value == "region";
            if (isRegion && cells.Names.Count == 0)
                cells.Groups.Clear();
            if (!int.TryParse(pieces["number"].Value, CultureInfo.InvariantCulture, out int number))
                throw file.Error(
                    field.Place,
                    "The number of a part is too large. Correct the name of this array."
                );
            (isRegion ? cells : facets).Names[number] = pieces["name"].Value;

            int[] values = field.Integers(file);
            if (!isRegion)
            {
                foreach (int[] vertices in values.Chunk(dimension))
                    facets.AddToGroup(number, facets.Add(vertices, field.Place));
                continue;
            }

            foreach (
                var group in values
                    .Distinct()
                    .Where(cellsOfValue.ContainsKey)
                    .Select(value => cellsOfValue[value])
            )
            {
                if (MeshFile.TooLarge(members += group.Count) is { } reason)
                    throw file.Error(field.Place, $"The regions have {reason}");
                group.ForEach(cell => cells.AddToGroup(number, cell));
            }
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
