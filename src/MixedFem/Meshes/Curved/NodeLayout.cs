using System.Collections.Concurrent;

namespace MixedFem.Meshes;

/// <summary>Whose order the nodes of an element are in.</summary>
internal enum Numbering
{
    Unknown,
    Gmsh,

    /// <summary>Also Abaqus's.</summary>
    Vtk,

    /// <summary>Triangle's and TetGen's.</summary>
    Shewchuk,
}

/// <summary>
/// Where the nodes of an element of higher order stand: for each, the whole weights of the corners,
/// which sum to the order. The corners come first, then the edges, the faces and the inside.
/// </summary>
internal static class NodeLayout
{
    private static readonly ConcurrentDictionary<(Numbering, int, int, int), int[][]> Known = new();

    /// <summary>Of a quadrilateral or a polygon, only the nodes on its edges are given.</summary>
    public static int[][] Of(Numbering numbering, int dimension, int corners, int order) =>
        Known.GetOrAdd((numbering, dimension, corners, order), _ =>
            dimension == 3
                ? [.. Tetrahedron(numbering, order)]
                : [.. Flat(numbering, corners, order)]
        );

    private static IEnumerable<int[]> Flat(Numbering numbering, int corners, int order)
    {
        string edges = (numbering, corners) switch
        {
            (_, 2) => "01",
            (Numbering.Shewchuk, 3) => "12 20 01",
            (_, 3) => "01 12 20",
            (Numbering.Vtk, 4) => "01 12 32 03",
            _ => "",
        };
        var ring = Enumerable.Range(0, corners).Select(i => new[] { i, (i + 1) % corners });
        var rim = Rim(corners, order, edges == "" ? ring : Lists(edges));
        return corners == 3 && order >= 3 ? rim.Concat(Inside(Flat(numbering, 3, order - 3))) : rim;
    }

    private static IEnumerable<int[]> Tetrahedron(Numbering numbering, int order)
    {
        var (edges, faces) = numbering switch
        {
            Numbering.Gmsh => ("01 12 20 30 32 31", "021 013 032 312"),
            Numbering.Vtk => ("01 12 20 03 13 23", "013 231 032 021"),
            _ => ("23 03 01 12 13 02", ""),
        };
        var nodes = Rim(4, order, Lists(edges));
        if (order >= 3)
        {
            var inner = Inside(Flat(numbering, 3, order - 3));
            nodes = nodes.Concat(Lists(faces).SelectMany(_ => inner, (f, w) => Spread(4, f, w)));
        }

        return order >= 4 ? nodes.Concat(Inside(Tetrahedron(numbering, order - 4))) : nodes;
    }

    private static IEnumerable<int[]> Rim(int corners, int order, IEnumerable<int[]> edges) =>
        order == 0
            ? [new int[corners]]
            :
            [
                .. Enumerable.Range(0, corners).Select(i => Spread(corners, [i], [order])),
                .. from edge in edges
                from step in Enumerable.Range(1, order - 1)
                select Spread(corners, edge, [order - step, step]),
            ];

    private static IEnumerable<int[]> Inside(IEnumerable<int[]> smaller) =>
        smaller.Select(weights => Array.ConvertAll(weights, weight => weight + 1));

    private static int[] Spread(int corners, int[] places, int[] weights)
    {
        var all = new int[corners];
        for (int i = 0; i < places.Length; i++)
            all[places[i]] = weights[i];
        return all;
    }

    private static IEnumerable<int[]> Lists(string digits) =>
        digits.Split(' ').Select(list => list.Select(digit => digit - '0').ToArray());
}
