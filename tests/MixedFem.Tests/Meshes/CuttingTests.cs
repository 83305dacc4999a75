using static MixedFem.Tests.Meshes.Samples;

namespace MixedFem.Tests.Meshes;

/// <summary>Triangulated and Merged.</summary>
public class CuttingTests
{
    [Fact]
    public void Polygons_with_hanging_nodes_become_sound_triangles()
    {
        var random = new Random(2);
        var mesh = Mesh.Voronoi([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], 20);
        for (int step = 0; step < 4; step++)
            mesh = mesh.Refine(mesh.RandomCells(random, 8));
        var triangles = mesh.Triangulated();
        Assert.True(triangles.IsSimplicial);
        Assert.Equal(mesh.VertexCount, triangles.VertexCount);
        AssertFills(mesh, triangles);
        Assert.True(triangles.WorstShape() > 1e-4);
        Assert.Equal(2, triangles.BoundaryMeasure("left"), 1e-13);
        Assert.Same(triangles, triangles.Triangulated());
    }

    [Fact]
    public void Any_simple_polygon_is_cut_whatever_its_first_vertex()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            // A skyline on whole numbers has many vertices in line and on circles.
            int n = random.Next(2, 12);
            Point[] corners =
            [
                .. Enumerable.Range(0, n).Select(i => new Point(i, -random.Next(4) + i % 3)),
                .. Enumerable
                    .Range(0, n)
                    .Reverse()
                    .Select(i => new Point(i, 1 + random.Next(2) + i % 3)),
            ];
            double angle = trial % 2 * random.NextDouble();
            var polygon = Mesh.FromArrays(
                [
                    .. corners
                        .Select(p => p.FromOrigin.Turned(angle))
                        .Select(p => new[] { p.X, p.Y }),
                ],
                [
                    [.. Enumerable.Range(0, 2 * n)],
                ]
            );
            var triangles = polygon.Triangulated();
            AssertFills(polygon, triangles);
            Assert.True(triangles.WorstShape() > 1e-3);
            var again = polygon.Renumbered(random, p => p).Triangulated();
            AssertSameCells(
                triangles.Cells().Select(triangles.Centroid),
                again.Cells().Select(again.Centroid),
                1e-12
            );
        }
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 1e-9)]
    [InlineData(3, 0)]
    [InlineData(3, 1e-9)]
    public void Loose_cells_merge_into_their_mesh(int dimension, double noise)
    {
        var random = new Random(4);
        var whole = Irregular(dimension, 3, random);
        double[][] copies =
        [
            .. whole
                .Cells()
                .SelectMany(whole.VerticesOf)
                .Select(whole.Vertex)
                .Select(p => new[] { p.X + noise * random.NextDouble(), p.Y, p.Z }[..dimension]),
        ];
        var loose = Mesh.FromArrays(
            copies,
            [.. Enumerable.Range(0, copies.Length).Chunk(dimension + 1)]
        );
        Assert.Contains("Merged()", Assert.Single(loose.Notes));
        var merged = loose.Merged();
        Assert.Empty(merged.Notes);
        Assert.Equal(
            (whole.VertexCount, whole.FacetCount),
            (merged.VertexCount, merged.FacetCount)
        );
        Assert.Same(merged, merged.Merged());
    }

    [Fact]
    public void Pieces_that_do_not_match_conduct_once_merged_and_triangulated()
    {
        var apart = Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [1, 1],
                    [0, 1],
                    [1, 0],
                    [2, 0],
                    [2, 1],
                    [1, 1],
                    [1, 0.3],
                ],
                [
                    [0, 1, 2, 3],
                    [4, 5, 8],
                    [5, 6, 8],
                    [6, 7, 8],
                ]
            )
            .WithBoundary("hot", p => p.X == 0)
            .WithBoundary("joint", p => p.X == 1 && p.Y == 0.5)
            .WithBoundary("cold", p => p.X == 2);
        Assert.Throws<MeshException>(() =>
            new Problem().Conductance(apart.Triangulated(), "hot", "cold")
        );
        var joined = apart.Merged().Triangulated();
        Assert.Empty(joined.Notes);
        Assert.Equal(["joint"], joined.Interfaces);
        Assert.Equal(1, joined.BoundaryMeasure("joint"), 1e-15);
        Assert.Equal(0.5, new Problem().Conductance(joined, "hot", "cold").Midpoint, 1e-10);
    }
}
