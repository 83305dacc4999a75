namespace MixedFem.Meshes;

/// <summary>A kind of element in a file. Its corners come first among its nodes.</summary>
internal readonly record struct ElementType(int Dimension, int Corners, int Nodes)
{
    private const int HighestOrder = 10;

    /// <summary>The degree of its edges, or 0 if that is not known.</summary>
    public int Order { get; init; }

    public Numbering Numbering { get; init; }

    /// <summary>Null unless its nodes give the shape of all its facets.</summary>
    private int[][]? Layout =>
        Numbering != Numbering.Unknown
        && Order is >= 2 and <= HighestOrder
        && (
            Dimension == 2
                ? Corners <= 4 && Nodes >= Corners * Order
                : Corners == 4 && Nodes == Tetrahedron(Order).Nodes
        )
            ? NodeLayout.Of(Numbering, Dimension, Corners, Order)
            : null;

    /// <summary>The type with this number in Gmsh's files, if it is supported.</summary>
    public static ElementType? OfGmsh(int number) =>
        ShapeInGmsh(number) is { } type
            ? type with
            {
                Numbering = Numbering.Gmsh,

                // What is left in 2D is incomplete, with nodes on its edges only.
                Order = type is { Order: 0, Dimension: 2 } ? type.Nodes / type.Corners : type.Order,
            }
            : null;

    /// <summary>
    /// The same for VTK, where the number of nodes may vary. A polyline or a strip is not one
    /// element.
    /// </summary>
    public static ElementType? OfVtk(int number, int nodes)
    {
        int OrderOf(Func<int, ElementType> shape) =>
            Enumerable.Range(1, HighestOrder).FirstOrDefault(order => shape(order).Nodes == nodes);
        int order = (number, nodes) switch
        {
            (22 or 24, _) or (34 or 69, 7) or (23, 8) or (28, 9) => 2,
            (69, _) => OrderOf(Triangle),
            (70, _) => OrderOf(Quadrilateral),
            (71, _) => OrderOf(Tetrahedron),
            _ => 0,
        };
        return ShapeInVtk(number, nodes) is { } type
            ? type with
            {
                Numbering = Numbering.Vtk,
                Order = order,
            }
            : null;
    }

    public static string UnsupportedInVtk(int number) =>
        number is 41 or 42
            ? "General polyhedra are not supported. Cut them first (in ParaView: Tetrahedralize)."
            : Unsupported(Invariant($"VTK's cell type {number}"));

    public static string Unsupported(string type) =>
        $"{type} is not supported. Mesh with triangles, quadrilaterals or polygons in 2D, "
        + "and with tetrahedra, hexahedra, prisms or pyramids in 3D.";

    /// <summary>
    /// Adds an element of this type by its corners, and returns its index among those of its
    /// dimension.
    /// </summary>
    public int AddTo(MeshDraft draft, ReadOnlySpan<int> nodes, int place)
    {
        KeepNodes(draft, nodes);
        return draft.Elements(Dimension).Add(nodes[..Corners], place);
    }

    /// <summary>
    /// Keeps the nodes of an element of higher order, for <see cref="NodeShapes"/>.
    /// </summary>
    public void KeepNodes(MeshDraft draft, ReadOnlySpan<int> nodes)
    {
        if (Nodes == Corners || Dimension < 2)
            return;
        var layout = nodes.Length >= Nodes ? Layout : null;
        draft
            .Elements(Dimension)
            .HigherOrder.Add((layout, layout is null ? [] : [.. nodes[..Nodes]]));
    }

    /// <summary>
    /// Reads elements as Medit and FreeFEM list them: vertices counted from 1, and then the number
    /// of a group.
    /// </summary>
    public void ReadLabelled(Scanner scanner, MeshDraft draft, int count, NumberType integer)
    {
        var nodes = new int[Nodes];
        for (int element = 0; element < count; element++)
        {
            for (int i = 0; i < Nodes; i++)
                nodes[i] = scanner.Integer("the number of a vertex", integer) - 1;
            int added = AddTo(draft, nodes, scanner.Place);
            draft.Elements(Dimension).AddToGroup(scanner.Integer("a label", integer), added);
        }
    }

    public static ElementType Line(int order) => new(1, 2, order + 1);

    public static ElementType Triangle(int order) =>
        new(2, 3, (order + 1) * (order + 2) / 2) { Order = order };

    public static ElementType Quadrilateral(int order) =>
        new(2, 4, (order + 1) * (order + 1)) { Order = order };

    public static ElementType Tetrahedron(int order) =>
        new(3, 4, (order + 1) * (order + 2) * (order + 3) / 6) { Order = order };

    public static ElementType Hexahedron(int order) =>
        new(3, 8, (order + 1) * Quadrilateral(order).Nodes);

    public static ElementType Prism(int order) => new(3, 6, (order + 1) * Triangle(order).Nodes);

    public static ElementType Pyramid(int order) =>
        new(3, 5, (order + 1) * (order + 2) * (2 * order + 3) / 6);

    private static ElementType? ShapeInGmsh(int number) =>
        number switch
        {
            15 => new(0, 1, 1),
            1 => Line(1),
            8 => Line(2),
            >= 26 and <= 28 => Line(number - 23),
            >= 62 and <= 66 => Line(number - 56),
            2 => Triangle(1),
            9 => Triangle(2),
            21 or 23 or 25 => Triangle((number - 15) / 2),
            >= 42 and <= 46 => Triangle(number - 36),
            20 or 22 or 24 => new(2, 3, 3 * (number - 14) / 2),
            3 => Quadrilateral(1),
            10 => Quadrilateral(2),
            >= 36 and <= 38 => Quadrilateral(number - 33),
            >= 47 and <= 51 => Quadrilateral(number - 41),
            16 => new(2, 4, 8),
            >= 39 and <= 41 => new(2, 4, 4 * (number - 36)),
            4 => Tetrahedron(1),
            11 => Tetrahedron(2),
            >= 29 and <= 31 => Tetrahedron(number - 26),
            >= 71 and <= 75 => Tetrahedron(number - 65),
            5 => Hexahedron(1),
            12 => Hexahedron(2),
            >= 92 and <= 98 => Hexahedron(number - 89),
            6 => Prism(1),
            13 => Prism(2),
            90 or 91 => Prism(number - 87),
            >= 106 and <= 110 => Prism(number - 101),
            7 => Pyramid(1),
            14 => Pyramid(2),
            >= 118 and <= 124 => Pyramid(number - 115),

            // Incomplete elements have nodes on their edges only.
            >= 52 and <= 56 => new(2, 3, 3 * (number - 46)),
            >= 57 and <= 61 => new(2, 4, 4 * (number - 51)),
            137 => new(3, 4, 16),
            32 or 33 => new(3, 4, 4 + 6 * (number - 29)),
            >= 79 and <= 83 => new(3, 4, 4 + 6 * (number - 74)),
            17 => new(3, 8, 20),
            >= 99 and <= 105 => new(3, 8, 8 + 12 * (number - 97)),
            18 => new(3, 6, 15),
            >= 111 and <= 117 => new(3, 6, 6 + 9 * (number - 109)),
            19 => new(3, 5, 13),
            >= 125 and <= 131 => new(3, 5, 5 + 8 * (number - 123)),
            _ => null,
        };

    private static ElementType? ShapeInVtk(int number, int nodes) =>
        number switch
        {
            0 or 1 or 2 => new(0, 0, nodes),
            3 => Line(1),
            21 or 35 or 68 or 75 => new(1, 2, Math.Max(2, nodes)),
            5 => Triangle(1),
            22 => Triangle(2),
            34 or 69 or 76 => new(2, 3, Math.Max(3, nodes)),
            7 => new(2, nodes, nodes),
            36 => new(2, nodes / 2, nodes),
            8 or 9 => Quadrilateral(1),
            23 or 28 or 30 or 70 or 77 => new(2, 4, Math.Max(4, nodes)),
            10 => Tetrahedron(1),
            24 => Tetrahedron(2),
            71 or 78 => new(3, 4, Math.Max(4, nodes)),
            11 or 12 => Hexahedron(1),
            25 or 29 or 33 or 72 or 79 => new(3, 8, Math.Max(8, nodes)),
            13 => Prism(1),
            26 or 31 or 32 or 73 or 80 => new(3, 6, Math.Max(6, nodes)),
            14 => new(3, 5, nodes is 13 or 14 ? nodes : 5),
            27 or 37 or 74 or 81 => new(3, 5, Math.Max(5, nodes)),
            15 => new(3, 10, 10),
            16 => new(3, 12, 12),
            _ => null,
        };
}
