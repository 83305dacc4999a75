using static MixedFem.Tests.Meshes.Samples;

namespace MixedFem.Tests.Meshes;

/// <summary>Boxes, voxels and extrusion.</summary>
public class SolidTests
{
    private static readonly Boxes Cube = new Boxes().WithRegion("rock", (0, 0, 0), (1, 1, 1));

    [Fact]
    public void A_later_box_covers_an_earlier_one_and_a_hole_names_what_it_lays_bare()
    {
        var mesh = Cube.WithHole("room", (-9, 0.5, -9), (9, 9, 9))
            .WithRegion("post", (0.2, 0.1, 0.2), (0.4, 2, 0.3))
            .WithHole("ground", (0, -1, 0), (0.5, 0, 1))
            .Triangulate(0.3);
        AssertValid(mesh);
        Assert.Equal(["rock", "post"], mesh.Regions);
        Assert.Equal(
            ["room", "ground", "left", "right", "bottom", "back", "front"],
            mesh.Boundaries
        );
        Assert.Equal(0.5 - 0.02 * 0.4, mesh.RegionMeasure("rock"), 1e-13);
        Assert.Equal(0.02 * 1.9, mesh.RegionMeasure("post"), 1e-13);
        Assert.Equal(1 + 0.6 * 1.5, mesh.BoundaryMeasure("room"), 1e-13);
        Assert.Equal(0.5, mesh.BoundaryMeasure("ground"), 1e-13);
        Assert.Equal(0.5, mesh.BoundaryMeasure("bottom"), 1e-13);
        Assert.InRange(mesh.LargestDiameter, 0.3, 0.3 * Math.Sqrt(3));
    }

    [Fact]
    public void Each_point_is_in_the_last_box_that_holds_it()
    {
        var random = new Random(1);
        Point Within(double size) =>
            new(size * random.NextDouble(), size * random.NextDouble(), size * random.NextDouble());
        var corners = Enumerable.Range(0, 4).Select(_ => Within(0.5)).ToArray();
        var side = new Vector(0.5, 0.4, 0.3);
        var mesh = corners
            .Index()
            .Aggregate(new Boxes(), (all, box) =>
                all.WithRegion($"{box.Index}", box.Item, box.Item + side)
            )
            .Triangulate(0.3);
        foreach (var p in Enumerable.Range(0, 500).Select(_ => Within(0.8)))
        {
            int last = Array.FindLastIndex(corners, corner =>
                Enumerable.Range(0, 3).All(i => (p - corner)[i] > 0 && (p - corner)[i] < side[i])
            );
            if (last < 0)
                Assert.Equal(-1, mesh.Locate(p));
            else
                Assert.Contains(mesh.Locate(p), mesh.CellsIn(last));
        }
    }

    [Fact]
    public void A_foil_costs_one_layer_of_cells_and_has_its_resistance()
    {
        const double Thin = 1.0 / (1 << 17);
        var mesh = Cube.WithRegion("foil", (0.5, 0, 0), (0.5 + Thin, 1, 1)).Triangulate(0.5);
        Assert.Equal(6 * 3 * 2 * 2, mesh.CellCount);
        Assert.Equal(Thin, mesh.RegionMeasure("foil"), 1e-15);
        var problem = new Problem()
            .WithConductivity("foil", Thin)
            .WithNormalFlux(0)
            .WithDirichlet("left", 1)
            .WithDirichlet("right", 0);
        Assert.All(
            [
                problem.Conductance(mesh, "left", "right"),
                problem.Enclose(mesh, Goal.FluxThrough("right")).Enclosure,
            ],
            found =>
            {
                Assert.InRange(1 / (2 - Thin), found.Lower, found.Upper);
                Assert.True(found.Width < 5e-4);
            }
        );
    }

    /// <summary>The standard has 0.540 W, and other programs give 0.5400.</summary>
    [Fact]
    public void The_heat_flow_of_ISO_10211_case_4_is_enclosed_to_a_thousandth()
    {
        var mesh = new Boxes()
            .WithRegion("insulation", (-0.5, 0, -0.5), (0.5, 0.2, 0.5))
            .WithHole("outside", (-1, -1, -1), (1, 0, 1))
            .WithHole("inside", (-1, 0.2, -1), (1, 1, 1))
            .WithRegion("iron", (-0.05, 0, -0.025), (0.05, 0.6, 0.025))
            .Triangulate(size: 0.1);
        var flow = new Problem()
            .WithConductivity("insulation", 0.1)
            .WithConductivity("iron", 50)
            .WithNormalFlux(0)
            .WithRobin("outside", 10, 0)
            .WithRobin("inside", 10, 1)
            .Enclose(mesh, Goal.FluxThrough("outside"), relativeTolerance: 1e-3)
            .Enclosure;
        Assert.True(flow.IsGuaranteed);
        Assert.InRange(flow.Width, 0, 1e-3 * flow.Midpoint);
        Assert.InRange(0.5400, flow.Lower - 5e-5, flow.Upper + 5e-5);
    }

    [Fact]
    public void Planes_that_differ_by_rounding_are_one()
    {
        var mesh = new Boxes()
            .WithRegion("a", (0, 0, 0), (0.3, 1, 1))
            .WithRegion("b", (0.1 + 0.2, 0, 0), (1, 1, 1))
            .Triangulate(1);
        Assert.Equal(12, mesh.CellCount);
        Assert.Equal(6, mesh.Perimeter(), 1e-13);
    }

    [Fact]
    public void Boxes_that_give_nothing_are_refused()
    {
        static string Refusal(Boxes boxes) =>
            Assert.Throws<MeshException>(() => boxes.Triangulate(1)).Message;
        Assert.Contains("WithRegion", Refusal(new()));
        Assert.Contains("\"rock\"", Refusal(Cube.WithRegion("all", (0, 0, 0), (2, 2, 2))));
        Assert.Contains("\"far\"", Refusal(Cube.WithHole("far", (2, 0, 0), (3, 1, 1))));
        Assert.Contains("\"far\"", Refusal(Cube.WithHole("far", (-3, 0, 0), (-2, 1, 1))));
        Assert.Throws<ArgumentException>(() => Cube.WithRegion("flat", (0, 0), (1, 1)));
        Assert.Throws<InsufficientMemoryException>(() => Cube.Triangulate(1e-4));
        Assert.Throws<InsufficientMemoryException>(() => Cube.Triangulate(1e-300));
    }

    [Fact]
    public void Pixels_become_numbered_regions_along_x_and_y()
    {
        int[,] labels =
        {
            { 0, 7 },
            { 0, -1 },
            { 7, -1 },
        };
        var mesh = Mesh.FromVoxels(labels, (1, 0), (4, 4));
        AssertValid(mesh);
        Assert.Equal(["0", "7"], mesh.Regions);
        Assert.Contains(mesh.Locate((1.5, 3)), mesh.CellsIn(7));
        Assert.Equal(-1, mesh.Locate((3.5, 3)));
        Assert.Equal([4, 2, 3, 1], mesh.Boundaries.Select(side => mesh.BoundaryMeasure(side)));
        Assert.Throws<ArgumentException>(() =>
            Mesh.FromVoxels(
                new[,]
                {
                    { -1 },
                },
                (0, 0),
                (1, 1)
            )
        );
    }

    [Fact]
    public void Only_voxels_that_share_a_face_conduct()
    {
        // One channel, with a pocket that touches it along an edge and one that touches nothing.
        var labels = new int[4, 4, 4];
        foreach (int n in Enumerable.Range(0, 64))
            labels[n % 4, n / 4 % 4, n / 16] = n < 4 ? 1 : -1;
        labels[1, 1, 1] = labels[2, 3, 3] = 2;
        var mesh = Mesh.FromVoxels(labels, (0, 0, 0), (4, 4, 4));
        Assert.Equal(2, mesh.RegionMeasure(2), 1e-13);
        var found = new Problem().Conductance(mesh, "left", "right");
        Assert.InRange(0.25, found.Lower - 1e-12, found.Upper + 1e-12);
        Assert.True(found.Width < 1e-3);
    }

    [Fact]
    public void Extrusion_sweeps_names_and_data()
    {
        var plan = Mesh.Hexagons(3).WithRegion("west", p => p.X < 0.5);
        plan = plan.WithCellData("area", plan.Cells().Select(plan.CellMeasure));
        var solid = plan.Extruded([-1, -0.9, 1]);
        AssertValid(solid);
        Assert.Equal(10, solid.Perimeter(), 1e-12);
        Assert.Equal(2 * plan.RegionMeasure("west"), solid.RegionMeasure("west"), 1e-13);
        Assert.Equal(
            [2, 2, 2, 2, 1, 1],
            solid.Boundaries.Select(side => Math.Round(solid.BoundaryMeasure(side), 12))
        );
        Assert.All(solid.VerticesIn("back"), p => Assert.Equal(-1, p.Z));
        Assert.All(solid.Cells(), cell =>
            Assert.Equal(
                plan.CellMeasure(plan.Locate(solid.Centroid(cell) with { Z = 0 })),
                solid.CellData["area"][cell]
            )
        );
        Assert.Throws<ArgumentException>(() => plan.Extruded([0, 1, 1]));
        Assert.Throws<InvalidOperationException>(() => solid.Extruded(1));
    }

    [Fact]
    public void An_extruded_circle_is_a_cylinder_and_keeps_its_name_to_itself()
    {
        var rod = new Domain(Outline.Circle((0, 0), 1, "front"))
            .Triangulate(1)
            .Extruded(2, layers: 2);
        Assert.Equal(["front", "back", "front face"], rod.Boundaries);
        Assert.All(rod.RefineUniformly().VerticesIn("front"), p =>
            Assert.Equal(1, double.Hypot(p.X, p.Y), 1e-12)
        );
    }
}
