using System.Globalization;
using System.Text.RegularExpressions;

namespace MixedFem.Tests.Meshes.Files;

/// <summary>
/// Files from other projects, in the folder that MIXEDFEM_OUTSIDE_MESHES names, against the figures
/// in their SOURCES.tsv.
/// </summary>
public class OutsideMeshTests
{
    private static readonly string Folder = Environment.GetEnvironmentVariable(
        "MIXEDFEM_OUTSIDE_MESHES"
    );

    public static TheoryData<string> Files =>
        Directory.Exists(Folder) ? [.. Rows().Select(row => row["file"])] : ["none"];

    [SkippableTheory]
    [MemberData(nameof(Files))]
    public void A_file_gives_its_listed_figures_and_an_exact_linear_potential_or_is_refused(
        string file
    )
    {
        SkipWithoutFolder();
        var row = Rows().Single(row => row["file"] == file);
        if (row["remark"].Contains("refusal", StringComparison.Ordinal))
        {
            Assert.Contains(
                "surface in 3D",
                Assert.Throws<MeshException>(() => Read(file)).Message,
                StringComparison.Ordinal
            );
            return;
        }

        // The listed figures are those of the corners.
        var mesh = Read(file).Straightened();
        Assert.Equal(
            (Number(row["dimension"]), Number(row["used vertices"])),
            (mesh.Dimension, mesh.VertexCount)
        );
        Assert.Equal(
            row["top-dimensional cells by type"]
                .Split("; ")
                .Sum(kind => Number(kind.Split(' ')[1])),
            mesh.CellCount
        );
        Assert.Equal(1, mesh.Measure / Number(row["total area or volume"]), 1e-11);
        Assert.Equal(
            Number(Regex.Match(row["remark"], @"(\d+) boundary (edges|faces)").Groups[1].Value),
            Enumerable.Range(0, mesh.FacetCount).Count(mesh.Topology.IsBoundary)
        );
        Assert.Equal(
            row["remark"].Contains("second-order", StringComparison.Ordinal) ? 1 : 0,
            mesh.Notes.Count
        );
        PitfallTests.AssertSolvesLinearPotential(mesh);

        var groups = Regex.Matches(
            row["named groups"],
            @"(?:""(?<name>[^""]*)""|unnamed) \(dim (?<dim>[1-3]), tag (?<tag>\d+)\): (?<size>\d+)"
        );
        Assert.Equal(
            groups.Count,
            mesh.Regions.Count + mesh.Boundaries.Union(mesh.Interfaces).Count()
        );
        foreach (var group in groups.Select(match => match.Groups))
        {
            Func<PartName, IReadOnlyList<int>> members =
                Number(group["dim"].Value) == mesh.Dimension ? mesh.CellsIn : mesh.FacetsIn;
            Assert.Equal(
                Number(group["size"].Value),
                members((int)Number(group["tag"].Value)).Count
            );
            if (group["name"].Success)
                Assert.Equal(Number(group["size"].Value), members(group["name"].Value).Count);
        }
    }

    internal static Mesh Read(string file)
    {
        SkipWithoutFolder();
        return Mesh.Read(Path.Combine(Folder, file));
    }

    private static void SkipWithoutFolder() =>
        Skip.IfNot(Directory.Exists(Folder), "MIXEDFEM_OUTSIDE_MESHES names no folder.");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Dictionary<string, string>> Rows()
    {
        string[][] lines =
        [
            .. File.ReadLines(Path.Combine(Folder, "SOURCES.tsv")).Select(line => line.Split('\t')),
        ];
        return lines.Skip(1).Select(fields => lines[0].Zip(fields).ToDictionary());
    }
}
