using System.Globalization;

namespace MixedFem.Tests.Meshes.Validation;

public class ValidationTests
{
    private const string Tetrahedron = "0 0 0, 1 0 0, 0 1 0, 0 0 1";

    /// <summary>Sizes and offsets at which an absolute tolerance would show.</summary>
    private static readonly (double Scale, double Offset)[] Placements =
    [
        (1, 0),
        (1e-12, 0),
        (1e12, 0),
        (0.37, 5e6),
    ];

    [Theory]
    [InlineData("0 0, 0.1 0.3, 0.3 0.9", "0 1 2", "flat")]
    [InlineData("0 0, 1 0, 0 1", "0 1 1", "flat")]
    [InlineData("0 0 0, 1 0 0.1, 0 1 0.2, 1 1 0.3", "0 1 2 3", "flat: it has no volume")]
    [InlineData("0 0, 1 0, 0 1", "0 1 2, 2 1 0", "Cell 1 repeats cell 0")]
    [InlineData("0 0, 1 0, 0 1, 1 1", "0 1 2, 1 3 2, 1 2 0", "Cell 2 repeats cell 0")]
    [InlineData(Tetrahedron, "0 1 2 3, 1 0 2 3", "Cell 1 repeats cell 0")]
    [InlineData(
        "0 0, 1 0, 0 1, 0 -1, 1 1",
        "0 1 2, 0 1 3, 0 1 4",
        "Cells 0, 1 and 2 share one facet"
    )]
    [InlineData("0 0, 1 0, 0 1, 1 1", "0 1 2, 0 1 3", "folded")]
    [InlineData(Tetrahedron + ", 1 1 1", "0 1 2 3, 0 1 2 4", "folded")]
    [InlineData("0 0, 1 0, 0 1, 1 1", "0 1 2 3", "crosses")]
    [InlineData("0 10, 6 -8, -10 3, 10 3, -6 -8", "0 1 2 3 4", "crosses")]
    [InlineData("0 0, 1 0, 1 1, 1 1", "0 1 2 3", "side of no length")]
    [InlineData("0 0, 9 0, 0 9, 1 1, 2 1, 1 2", "0 1 2, 3 4 5", "overlap")]
    [InlineData("0 0, 1 0, 0 1, 0 0, 1 0, 0 1", "0 1 2, 3 4 5", "overlap")]
    [InlineData("0 0, 9 0, 9 1, 0 1, 1 -1, 2 -1, 2 9, 1 9", "0 1 2 3, 4 5 6 7", "overlap")]
    [InlineData("0 0, 1 0, -1 1, -1 -1, 2 1", "0 1 2, 0 2 3, 0 3 4", "overlap")]
    [InlineData(
        Tetrahedron + ", .1 .1 .1, .2 .1 .1, .1 .2 .1, .1 .1 .2",
        "0 1 2 3, 4 5 6 7",
        "overlap"
    )]
    [InlineData(
        Tetrahedron + ", .2 .2 -5, .3 .2 -5, .2 .3 -5, .2 .2 9",
        "0 1 2 3, 4 5 6 7",
        "overlap"
    )]
    [InlineData(Tetrahedron + ", " + Tetrahedron, "0 1 2 3, 4 5 6 7", "overlap")]
    [InlineData(Tetrahedron, "0 1 2, 0 1 3", "surface in 3D")]
    [InlineData(Tetrahedron + ", 1 1 1", "0 1 2 3, 0 1 2 3 4", "only tetrahedra")]
    [InlineData("0 0, 1 0, 0 1", "0 1", "Cell 0 has 2 vertices")]
    [InlineData(
        "0 0, 1 0, 0 1",
        "1 2 3",
        "uses vertex 3, which does not exist. Use vertices 0 to 2"
    )]
    [InlineData("0 0, 1 0, 0 1", "0 1 -1", "uses vertex -1")]
    [InlineData("0 0, 1 0, 0 NaN", "0 1 2", "Vertex 2 is at")]
    [InlineData("0 0, 1 0, 0 1 0", "0 1 2", "Vertex 2 has 3 coordinates")]
    public void A_mistake_is_named_at_every_scale(string vertices, string cells, string cause) =>
        Assert.All(Placements, placement =>
            Assert.Contains(
                cause,
                Assert.Throws<MeshException>(() => Make(vertices, cells, placement)).Message
            )
        );

    [Theory]
    [InlineData("0 0, 1 0, 1 1e-6, 0 1e-6", "0 1 2, 0 3 2")]
    [InlineData("0 0, 1 1, 1 1.000001, 0 0.000001", "0 1 2, 0 3 2")]
    [InlineData("0 0 0, 1 0 0, 0 1e-6 0, 0 0 1e-6, 0 0 -1", "0 1 2 3, 0 1 2 4")]
    [InlineData("0 0, 1 0, 1 1, 0 1, 2 1, 2 2, 1 2", "0 1 2 3, 2 4 5 6")]
    [InlineData("0 0, 3 0, 3 3, 2 3, 2 1, 1 1, 1 3, 0 3", "0 1 2 3 4 5 6 7, 5 4 3 6")]
    [InlineData("0 0, 1 0, 1 1, 0 1.001, 1 1.001, 0 2, 0 1", "0 1 2 6, 3 4 5")]
    [InlineData("0 0, 1 0, 0 1, NaN NaN", "0 1 2")]
    public void Thin_and_non_convex_cells_and_narrow_gaps_pass_without_a_note(
        string vertices,
        string cells
    ) => Assert.All(Placements, placement => Assert.Empty(Make(vertices, cells, placement).Notes));

    [Fact]
    public void Cells_are_oriented_and_keep_their_order_and_the_input_is_copied()
    {
        double[][] vertices =
        [
            [9, 9, 9],
            [0, 0, 2],
            [1, 0, 2],
            [1, 1, 2],
            [0, 1, 2],
            [2, 0, 2],
        ];
        int[][] cells =
        [
            [2, 3, 5],
            [1, 2, 3, 4],
        ];
        var mesh = Mesh.FromArrays(vertices, cells);

        Assert.Equal([2, 3, 5], cells[0]);
        (vertices[1][0], cells[1][0]) = (7, 0);
        Assert.Equal(
            (2, 5, 0.5, 1),
            (mesh.Dimension, mesh.VertexCount, mesh.CellMeasure(0), mesh.CellMeasure(1))
        );
        Assert.Contains("z = 2", Assert.Single(mesh.Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0 0, 1 0, 0 1, 0.5 0.5, 1 1", "0 1 2, 1 4 3, 3 4 2", 4)]
    [InlineData("0 0, 1 0, 0 1, 0.333333 0.666666, 1 1", "0 1 2, 1 4 3, 3 4 2", 4)]
    [InlineData("0 0, 1 0, 0 1, 0.333334 0.666667, 1 1", "0 1 2, 1 4 3, 3 4 2", 4)]
    [InlineData("0 0, 1 0, 0 1, 0.25 0.75, 0.75 0.25, 1 1", "0 1 2, 1 5 4, 4 5 3, 3 5 2", 4)]
    [InlineData(
        "0 0, 2 0, 3 0, 0 1, 2 1, 3 1, 1 1, 0 2, 1 2, 3 2",
        "0 1 4 3, 1 2 5 4, 3 6 8 7, 6 5 9 8",
        10
    )]
    [InlineData("0 0, 3 0, 3 1, 0 1, 1 1, 2 1, 2 2, 1 2", "0 1 2 3, 4 5 6 7", 10)]
    public void A_hanging_node_joins_the_larger_cell_so_that_no_boundary_runs_through_the_mesh(
        string vertices,
        string cells,
        double perimeter
    ) => Assert.All(Placements, placement =>
        {
            var mesh = Make(vertices, cells, placement);

            Assert.Equal(
                perimeter,
                mesh.WithBoundary("all", _ => true).BoundaryMeasure("all") / placement.Scale,
                1e-7
            );
            Assert.Contains("hanging", Assert.Single(mesh.Notes), StringComparison.Ordinal);
            Assert.Contains(
                "Element.Virtual",
                Assert.Throws<MeshException>(mesh.RequireConforming).Message
            );
        });

    [Fact]
    public void A_named_side_keeps_its_name_when_a_hanging_node_splits_it()
    {
        var draft = new MeshDraft();
        Array.ForEach<Point>([(0, 0), (4, 0), (0, 3), (2, 1.5), (4, 3)], vertex =>
            draft.AddVertex(vertex)
        );
        Array.ForEach<int[]>(
            [
                [0, 1, 2],
                [1, 4, 3],
                [3, 4, 2],
            ],
            cell => draft.Elements(2).Add(cell)
        );
        draft.Elements(1).AddToGroup(1, draft.Elements(1).Add([1, 2]));
        draft.Elements(1).AddToGroup(2, draft.Elements(1).Add([0, 2]));
        var mesh = MeshBuilder.Build(draft);

        Assert.Equal(
            (5, 3, "1"),
            (mesh.BoundaryMeasure(1), mesh.BoundaryMeasure(2), Assert.Single(mesh.Interfaces))
        );
    }

    [Theory]
    [InlineData(Tetrahedron + ", 0.5 0.5 0, 0 0 -1", "0 1 2 3, 0 1 4 5, 0 4 2 5", "(0.5, 0.5)")]
    [InlineData(Tetrahedron + ", 1 1 0, 0 0 -1", "0 1 2 3, 1 4 2 3, 0 1 4 5, 0 4 2 5", "(0.3")]
    [InlineData("0 0, 1 0, 0 1, 1 0, 0.5 0.5, 0 1, 1 1", "0 1 2, 3 6 4, 4 6 5", "(0.5, 0.5)")]
    public void Mismatched_simplices_are_refused_even_after_refinement(
        string vertices,
        string cells,
        string place
    )
    {
        var mesh = Make(vertices, cells, (1, 0))
            .RefineUniformly()
            .Refine([0])
            .WithRegion("all", _ => true);

        Assert.Contains(
            $"hanging node at {place}",
            Assert.Throws<MeshException>(mesh.RequireConforming).Message
        );
    }

    [Theory]
    [InlineData("0 0, 1 0, 0 1, -1 0, 0 -1, 1 0", "0 1 2, 0 2 3, 0 3 4, 0 4 5")]
    [InlineData("0 0, 1 0, 0 1, -1 0, 0 -1, 1 0, 0.5 0", "0 1 2, 0 2 3, 0 3 4, 0 4 6, 6 4 5")]
    [InlineData(Tetrahedron + ", 1 0 0, 0 0 -1", "0 1 2 3, 0 4 2 5")]
    public void A_slit_stays_boundary_and_gets_a_note(string vertices, string cells) =>
        Assert.All(Placements, placement =>
        {
            var mesh = Make(vertices, cells, placement);

            Assert.Contains("slit", Assert.Single(mesh.Notes), StringComparison.Ordinal);
            Assert.True(mesh.IsSimplicial);
            mesh.RequireConforming();
        });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_copies_of_a_grid_are_refused_just_when_their_boxes_overlap_however_they_are_sheared(
        int dimension
    )
    {
        var (grid, random) = (
            dimension == 2 ? Mesh.UnitSquare(12) : Mesh.UnitCube(3),
            new Random(dimension)
        );
        int[][] cells =
        [
            .. Enumerable.Range(0, grid.CellCount).Select(cell => grid.VerticesOf(cell).ToArray()),
        ];
        for (int trial = 0; trial < 60; trial++)
        {
            // Steps of a sixth make vertices, edges and faces coincide.
            double Step() =>
                trial % 2 == 0 ? random.Next(-7, 8) / 6.0 : 2.4 * random.NextDouble() - 1.2;
            Vector shift = new(Step(), Step(), dimension == 3 ? Step() : 0);
            double squeeze = Math.Pow(10, -3 * random.NextDouble());
            double shear = random.NextDouble();
            double[][] vertices =
            [
                .. new[] { default, shift }
                    .SelectMany(offset =>
                        Enumerable
                            .Range(0, grid.VertexCount)
                            .Select(vertex => grid.Vertex(vertex) + offset)
                    )
                    .Select(p => new[] { p.X + shear * p.Z, squeeze * p.Y + shear * p.X, p.Z }),
            ];

            var copies = cells.Select(cell =>
                Array.ConvertAll(cell, vertex => vertex + grid.VertexCount)
            );
            var error = Record.Exception(() => Mesh.FromArrays(vertices, [.. cells, .. copies]));
            bool overlap = Math.Abs(shift.X) < 1 && Math.Abs(shift.Y) < 1 && Math.Abs(shift.Z) < 1;
            Assert.True(
                overlap ? error?.Message.Contains("overlap") == true : error is null,
                $"{shift}: {error?.Message}"
            );
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Among_long_slanting_cells_the_search_finds_every_touching_facet_and_few_others(
        int dimension
    )
    {
        var layers =
            dimension == 2
                ? Mesh.Rectangle((0, 0), (1, 1), 1, 1500)
                : Mesh.Box((0, 0, 0), (1, 1, 1), 1, 1500, 1);
        var mesh = layers.Transform(p => new(p.X + 0.6 * p.Y + 0.3 * p.Z, p.Y + 0.7 * p.X, p.Z));
        if (dimension == 2)
            mesh = mesh.Where(p => (int)(1500 * (p.Y - 0.7 * p.X) / 0.58) % 2 == 0);
        int[] boundary = [.. Enumerable.Range(0, mesh.FacetCount).Where(mesh.Topology.IsBoundary)];
        var facetsAt = boundary
            .SelectMany(mesh.VerticesOfFacet, (facet, vertex) => (facet, vertex))
            .ToLookup(pair => pair.vertex, pair => pair.facet);
        var tree = new FacetTree(mesh, boundary, _ => 1e-9);

        List<int> near = [];
        for (int cell = 0; cell < mesh.CellCount; cell += 37)
        {
            tree.FindNear(cell, near);
            Assert.Empty(mesh.VerticesOf(cell).SelectMany(vertex => facetsAt[vertex]).Except(near));
            Assert.InRange(near.Count, 1, 256);
        }
    }

    private static Mesh Make(string vertices, string cells, (double Scale, double Offset) placement)
    {
        static T[][] Rows<T>(string text, Func<double, T> convert) =>
            [
                .. text.Split(", ")
                    .Select(row =>
                        row.Split(' ')
                            .Select(word =>
                                convert(double.Parse(word, CultureInfo.InvariantCulture))
                            )
                            .ToArray()
                    ),
            ];

        return Mesh.FromArrays(
            Rows(vertices, x => placement.Offset + placement.Scale * x),
            Rows(cells, index => (int)index)
        );
    }
}
