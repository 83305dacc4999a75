using System.Text;

namespace MixedFem.Tests.Meshes.Files;

/// <summary>
/// Gives each test a folder of its own, and the fixtures. Each "plate" is the rectangle 2.5 × 1.5
/// in four triangles, with regions 1 (x &lt; 1) and 2, and boundary parts 3 (x = 0) and 4 (x =
/// 2.5). Gmsh, VTK and meshio made the encoded ones.
/// </summary>
public abstract class FileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mixedfem-");

    public static TheoryData<string> Fixtures => [.. FixtureNames];

    public static TheoryData<string> TextPlates =>
        [
            "plate-2.2.msh",
            "plate-4.1.msh",
            "plate-freefem.msh",
            "plate.mesh",
            "plate.off",
            "plate.node",
            "plate.ele",
            "plate.vtk",
            "plate.vtu",
            "plate-base64-zlib.vtu",
        ];

    protected static IEnumerable<string> FixtureNames =>
        Directory.GetFiles(Fixture("")).Select(Path.GetFileName).Order();

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Fixture(string name) => Repository.File($"tests/data/meshes/{name}");

    protected static string TextOf(string fixture) => File.ReadAllText(Fixture(fixture));

    protected static void AssertIsPlate(Mesh mesh, string fixture)
    {
        Assert.Equal(
            (2, 6, 4, 3.75),
            (mesh.Dimension, mesh.VertexCount, mesh.CellCount, mesh.Measure)
        );
        Assert.Equal(
            [0.75, 0.75, 1.125, 1.125],
            Enumerable.Range(0, 4).Select(mesh.CellMeasure).Order()
        );
        Assert.All(mesh.Notes, note => Assert.Contains("Latin-1", note, StringComparison.Ordinal));
        if (fixture == "plate.off")
            return;
        Assert.Equal((1.5, 2.25), (mesh.RegionMeasure(1), mesh.RegionMeasure(2)));
        Assert.Equal(new Point(0, 0.75), mesh.FacetCentroid(Assert.Single(mesh.FacetsIn(3))));
        Assert.Equal(new Point(2.5, 0.75), mesh.FacetCentroid(Assert.Single(mesh.FacetsIn(4))));
        if (fixture.Contains("2.2") || fixture.Contains("4.1"))
            Assert.Equal(
                ["west", "east", "entrée", "way out"],
                [.. mesh.Regions, .. mesh.Boundaries]
            );
    }

    protected static void AssertRefused(string path, params string[] phrases)
    {
        string message = Assert.Throws<MeshException>(() => Mesh.Read(path)).Message;
        Assert.All([Path.GetFileName(path), .. phrases], phrase =>
            Assert.Contains(phrase, message, StringComparison.Ordinal)
        );
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Triangle's files get their companions beside them.</summary>
    protected string Save(string name, byte[] bytes)
    {
        string[] companions = ["plate.node", "plate.ele", "plate.poly"];
        if (companions.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            foreach (string other in companions.Except([name], StringComparer.OrdinalIgnoreCase))
                File.Copy(Fixture(other), PathOf(other), overwrite: true);
        }

        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected string Edited(string fixture, string old, string replacement)
    {
        Assert.Contains(old, TextOf(fixture), StringComparison.Ordinal);
        return Save(fixture, TextOf(fixture).Replace(old, replacement, StringComparison.Ordinal));
    }
}
