using MixedFem.Tests.Solvers;

namespace MixedFem.Tests.Meshes;

public class TopologyTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void Facets_are_numbered_as_the_cells_meet_them_on_any_threads(int threads, bool shuffle)
    {
        var grid = Mesh.UnitCube(21).Topology;
        int[][] cells = [.. grid.CellVertices.Chunk(4)];
        if (shuffle)
            new Random(1).Shuffle(cells);
        var topology = Systems.WithThreads(threads, () =>
            new Topology(3, grid.Coordinates, grid.CellStart, [.. cells.SelectMany(cell => cell)])
        );

        Dictionary<(int, int, int), int> numbers = [];
        List<int> cellFacets = [];
        List<int> facetCells = [];
        foreach (var (cell, vertices) in cells.Index())
        {
            foreach (int opposite in vertices)
            {
                var key = Topology.FacetKey(Array.FindAll(vertices, vertex => vertex != opposite));
                if (numbers.TryAdd(key, numbers.Count))
                    facetCells.AddRange(cell, -1);
                else
                    facetCells[2 * numbers[key] + 1] = cell;
                cellFacets.Add(numbers[key]);
            }
        }

        Assert.Equal(cellFacets, topology.CellFacets);
        Assert.Equal(facetCells, topology.FacetCells);
    }
}
