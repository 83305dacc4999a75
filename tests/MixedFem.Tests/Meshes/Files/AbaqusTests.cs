namespace MixedFem.Tests.Meshes.Files;

public class AbaqusTests : FileTests
{
    /// <summary>
    /// A brick of 1 × 2 × 3, as Abaqus/CAE writes it, and a copy that is turned upside down.
    /// </summary>
    private const string Assembly = """
        *Heading
        ** Job name: bricks
        *Part, name=Brick
        *Node
          1, 0., 0., 0.
          2, 1., 0., 0.
          3, 1., 2., 0.
          4, 0., 2., 0.
          5, 0., 0., 3.
          6, 1., 0., 3.
          7, 1., 2., 3.
          8, 0., 2., 3.
        *Element, type=DC3D8
        1, 1, 2, 3, 4,
           5, 6, 7, 8
        *Nset, nset=Body, generate
         1, 8, 1
        *Elset, elset=Body
         1,
        *Solid Section, elset=BODY, material="Steel, mild"
        ,
        *End Part
        *Assembly, name=Assembly
        *Instance, name=A, part=Brick
        *End Instance
        *Instance, name=B, part=Brick
          5., 0., 0.
          0., 0., 0., 1., 0., 0., 180.
        *End Instance
        *Elset, elset=_Hot_S4, internal, instance=B
         1,
        *Surface, type=ELEMENT, name=Hot
        _Hot_S4, S4
        A.1, S1
        *Surface, name=Skin
        A.Body
        *Nset, nset=Roof and wall, instance=A
         5, 6, 7, 8, 1, 2
        *Nset, nset=Probe
         B.3
        *End Assembly
        *Material, name="Steel, mild"
        *Conductivity
        50.,
        """;

    [Fact]
    public void Instances_are_placed_with_their_sets_and_surfaces()
    {
        var mesh = Mesh.Read(Save("a.inp", Assembly));
        Assert.Equal(["A.Body", "B.Body", "Steel, mild"], mesh.Regions);
        Assert.Equal((new Point(0, -2, -3), new Point(6, 2, 3)), mesh.Bounds);
        Assert.Equal(["Hot", "Skin", "Roof and wall"], mesh.Boundaries);
        Assert.Equal(
            [6 + 2, 22, 2 + 3],
            mesh.Boundaries.Select(name => mesh.BoundaryMeasure(name))
        );
        Assert.All(mesh.VerticesIn("Hot"), p => Assert.True(p.X == 6 || (p.X <= 1 && p.Z == 0)));
        Assert.Contains(mesh.Notes, note => note.Contains("*CONDUCTIVITY"));
        Assert.Contains(mesh.Notes, note => note.Contains("Probe"));
        Assert.Empty(mesh.Warnings);
    }

    /// <summary>The faces' nodes are those of the Abaqus manual's element library.</summary>
    [Theory]
    [InlineData("C3D8R", "1 2 3 4 5 6 7 8", "1234 5876 1562 2673 3784 4851")]
    [InlineData("DC3D6", "1 2 4 5 6 8", "123 465 1254 2365 3146")]
    [InlineData("C3D10", "1 2 4 5 1 1 1 1 1 1", "123 142 243 341")]
    [InlineData("CPS4R", "1 2 3 4", "12 23 34 41")]
    [InlineData("DC2D6", "1 2 4 1 1 1", "12 23 31")]
    public void Each_face_is_where_the_manual_has_it(string type, string nodes, string faces)
    {
        Point[] brick =
        [
            (0, 0, 0),
            (1, 0, 0),
            (1, 2, 0),
            (0, 2, 0),
            (0, 0, 3),
            (1, 0, 3),
            (1, 2, 3),
            (0, 2, 3),
        ];
        string deck =
            Assembly[
                Assembly.IndexOf("*Node", StringComparison.Ordinal)..Assembly.IndexOf(
                    "*Element",
                    StringComparison.Ordinal
                )
            ]
            + $"*ELEMENT,TYPE={type}\n1,{nodes.Replace(' ', ',')}\n"
            + string.Concat(
                faces.Split(' ').Select((face, i) => $"*SURFACE,NAME=f{face}\n1,S{i + 1}\n")
            );
        var mesh = Mesh.Read(Save("a.inp", deck));
        Assert.All(faces.Split(' '), face =>
            Assert.Equal(
                face.Select(i => brick[nodes[2 * (i - '1')] - '1']).ToHashSet(),
                mesh.VerticesIn($"f{face}").ToHashSet()
            )
        );
    }

    [Fact]
    public void A_flat_deck_may_include_its_nodes_and_name_its_edges_by_elements()
    {
        Save("nodes.txt", "10, 0, 0\n20, 2., 0\n30, 2, 1.D0\n40, 0, 1\n50, 3, 0");
        string deck =
            "*NODE, NSET=NALL\n*INCLUDE, INPUT=nodes.txt\n*ELEMENT, "
            + "TYPE=CAX4,\n ELSET=wall\n1, 10, 20, 30, 40\n"
            + "2, 20, 50, 30, 30\n*element, type=T2D3, elset=axis\n3, 10, 50, 40\n*TIE, "
            + "NAME=t\na, b\n";
        var mesh = Mesh.Read(Save("a.inp", deck));
        Assert.Equal(
            (2.5, 1),
            (mesh.RegionMeasure("wall"), mesh.BoundaryMeasure(Assert.Single(mesh.Boundaries)))
        );
        Assert.Collection(
            mesh.Warnings,
            warning => Assert.Contains("*TIE", warning),
            warning => Assert.Contains("Axisymmetric()", warning)
        );
        AssertRefused(Save("a.inp", deck.Replace("nodes.txt", "a.inp")), "included twice");
        AssertRefused(Save("a.inp", deck.Replace("nodes.txt", "../nodes.txt")), "folder");
    }

    [Theory]
    [InlineData("DC3D8", "U1001", "line 13: The element type \"U1001\"")]
    [InlineData("5, 6, 7, 8\n*N", "5, 6, 7, 9\n*N", "line 15: An element uses node 9")]
    [InlineData("5, 6, 7, 8\n*N", "5, 6, 7\n*N", "7 nodes, not 8")]
    [InlineData("2, 1., 0., 0.", "2, 1,5, 0., 0.", "line 6: Expected a node's number")]
    [InlineData("*Node", "*Ngen", "*NGEN is not supported")]
    [InlineData(" 1, 8, 1", " 1, 2000000000", "past the limit")]
    [InlineData("A.Body", "A.Bodie", "\"A.Bodie\" is not defined")]
    public void A_mistake_is_named(string old, string edit, string phrase) =>
        AssertRefused(Save("a.inp", Assembly.Replace(old, edit)), phrase);

    [Fact]
    public void Sets_that_double_each_other_are_refused_at_the_limit() =>
        AssertRefused(
            Save(
                "a.inp",
                Assembly
                    + "\n*Nset, nset=Probe\n"
                    + string.Join('\n', Enumerable.Repeat("Probe", 60))
            ),
            "past the limit"
        );

    [Fact]
    public void An_element_that_a_set_misses_gets_a_warning() =>
        Assert.Contains(
            "holes",
            Assert.Single(
                Mesh.Read(Save("a.inp", Assembly.Replace("Body\n 1,", "Body\n 1, 2"))).Warnings
            )
        );

    [Fact]
    public void A_mutated_deck_gives_a_mesh_or_our_own_error() =>
        DamagedFileTests.AssertSurvivesMutation(
            System.Text.Encoding.UTF8.GetBytes(Assembly),
            bytes => Save("a.inp", bytes)
        );
}
