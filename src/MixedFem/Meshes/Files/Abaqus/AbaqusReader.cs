namespace MixedFem.Meshes;

/// <summary>Abaqus and CalculiX input files, flat or as an assembly of parts.</summary>
internal sealed partial class AbaqusReader
{
    /// <summary>
    /// Ranges, sets of sets and instances may give this many items for a byte of input.
    /// </summary>
    private const int ItemsPerByte = 20;

    private const int ItemsForFree = 5_000_000;

    private readonly AbaqusDeck deck;
    private readonly MeshDraft draft;
    private readonly AbaqusModel whole = new();
    private readonly Dictionary<string, AbaqusModel> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Instance> instances = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> constraints = new(StringComparer.Ordinal);
    private readonly SortedSet<string> physics = new(StringComparer.Ordinal);
    private readonly List<string> missing = [];
    private AbaqusModel model;
    private (string Name, AbaqusModel Part, Func<Point, Point> Move)? openInstance;
    private bool isAxisymmetric;
    private double items;

    private AbaqusReader(MeshFile file)
    {
        deck = new(file);
        draft = new() { DescribeVertexPlace = deck.Describe, DescribeElementPlace = deck.Describe };
        draft.FirstVertexNumber = 1;
        model = whole;
    }

    public static MeshDraft Read(MeshFile file) => new AbaqusReader(file).ReadKeywords();

    private MeshDraft ReadKeywords()
    {
        while (deck.NextKeyword() is { } keyword)
            Read(keyword);
        if (model != whole)
            throw deck.Error(
                "A part or an instance has no end, so the file is truncated. Save it again."
            );
        if (instances.Count == 0 && whole.Elements.Count == 0)
        {
            foreach (var (name, part) in parts)
                Place(name, part, p => p);
        }

        if (constraints.Count > 0)
        {
            draft.Warn(
                "These are passed over, so nothing joins what they would: "
                    + $"{Names.Few(constraints)}. Merged() joins parts whose vertices coincide."
            );
        }

        if (missing.Count > 0)
        {
            draft.Warn(
                $"Sets list elements that the file does not have: {Names.Few(missing.Distinct())}. "
                    + "The mesh may have holes. Gmsh leaves pyramids out of this format, "
                    + "so use its own."
            );
        }

        if (physics.Count > 0)
            draft.Remark($"Only the mesh is read. State these in a Problem: {Names.Few(physics)}.");
        if (isAxisymmetric && whole.Elements.TrueForAll(element => element.Type.Dimension < 3))
            draft.Warn(
                "The elements are axisymmetric. For the solid that they stand for, "
                    + "use Problem.Axisymmetric()."
            );
        string prefix = instances.Count == 1 ? $"{instances.Keys.Single()}." : "";
        new AbaqusDraft(whole, draft, prefix).Fill();
        return draft;
    }

    private void Read(AbaqusKeyword keyword)
    {
        switch (keyword.Name)
        {
            case "NODE":
                ReadNodes(keyword);
                break;
            case "ELEMENT":
                ReadElements(keyword);
                break;
            case "NSET":
                ReadSet(keyword, ofNodes: true);
                break;
            case "ELSET":
                ReadSet(keyword, ofNodes: false);
                break;
            case "SURFACE":
                ReadSurface(keyword);
                break;
            case "SOLIDSECTION"
            or "SHELLSECTION" when keyword["MATERIAL"] is { Length: > 0 } material:
                var elements = Members(Required(keyword, "ELSET"), null, ofNodes: false);
                Add(AbaqusModel.SetIn(model.Materials, material), elements);
                break;
            case "PART":
                parts[Required(keyword, "NAME")] = model = new();
                break;
            case "INSTANCE":
                BeginInstance(keyword);
                break;
            case "ENDPART":
                model = whole;
                break;
            case "ENDINSTANCE" when openInstance is var (name, part, move):
                Place(name, part, move);
                openInstance = null;
                model = whole;
                break;
            case "NGEN" or "NFILL" or "NCOPY" or "NMAP" or "ELGEN" or "ELCOPY":
            case "SYSTEM" when deck.NextData() is not null:
                throw Unsupported($"*{keyword.Name}");
            case "TIE" or "MPC" or "EQUATION" or "CONTACT" or "CONTACTPAIR" or "EMBEDDEDELEMENT":
                constraints.Add($"*{keyword.Name}");
                break;
            case "CONDUCTIVITY"
            or "PERMEABILITY"
            or "ORIENTATION"
            or "BOUNDARY"
            or "FILM"
            or "SFILM":
            case "DFLUX" or "DSFLUX" or "CFLUX" or "RADIATE" or "SRADIATE":
                physics.Add($"*{keyword.Name}");
                break;
        }
    }

    private MeshException Unsupported(string what) =>
        deck.Error(
            $"{what} is not supported. "
                + "Write the model again with every node and element listed, as Abaqus/CAE does."
        );

    private string Required(AbaqusKeyword keyword, string parameter) =>
        keyword[parameter] is { Length: > 0 } value
            ? value
            : throw deck.Error($"*{keyword.Name} has no {parameter}=. Correct the file.");

    private void ReadNodes(AbaqusKeyword keyword)
    {
        if (keyword["SYSTEM"] is not (null or "R" or "r"))
            throw Unsupported("A cylindrical or spherical SYSTEM");
        int first = model.Nodes.Count;
        while (deck.NextData() is { } fields)
        {
            if (fields.Length is not (>= 2 and <= 4 or 7))
                throw deck.Error(
                    "Expected a node's number and coordinates, "
                        + "with commas between them and decimal points."
                );
            if (!model.NodeOfNumber.TryAdd(deck.Integer(fields[0]), model.Nodes.Count))
                throw deck.Error($"Node {fields[0]} is defined twice. Correct the file.");
            model.Nodes.Add((PointAt(fields, 1), deck.Place));
        }

        if (keyword["NSET"] is { Length: > 0 } name)
            Add(
                AbaqusModel.SetIn(model.NodeSets, name),
                Enumerable.Range(first, model.Nodes.Count - first)
            );
    }

    private Point PointAt(string[] fields, int first)
    {
        double At(int axis) => deck.Real(fields.ElementAtOrDefault(first + axis) ?? "");
        return new(At(0), At(1), At(2));
    }

    private void ReadElements(AbaqusKeyword keyword)
    {
        string name = Required(keyword, "TYPE").ToUpperInvariant();
        bool isLumped = AbaqusTypes.Lumped().IsMatch(name);
        var type = isLumped
            ? default
            : AbaqusTypes.Of(name)
                ?? throw deck.Error(
                    ElementType.Unsupported($"The element type {Names.Quoted(name)}")
                );
        if (isLumped)
            constraints.Add($"{name} elements");
        isAxisymmetric |= name.Contains("AX", StringComparison.Ordinal);
        int first = model.Elements.Count;
        while (deck.NextData() is { } line)
        {
            List<string> fields = [.. line];
            while (fields.Count <= type.Nodes && deck.NextData() is { } more)
                fields.AddRange(more);

            // A beam may name one more node, for its orientation.
            if (
                !isLumped
                && fields.Count - 1 - type.Nodes is not 0 and var extra
                && (extra, name[0]) != (1, 'B')
            )
                throw deck.Error(
                    $"An element of type {name} has {fields.Count - 1} nodes, not {type.Nodes}. "
                        + "Correct the file."
                );
            if (!model.ElementOfNumber.TryAdd(deck.Integer(fields[0]), model.Elements.Count))
                throw deck.Error($"Element {fields[0]} is defined twice. Correct the file.");
            var corners =
                type.Dimension == 1
                    ? [fields[1], fields[type.Nodes]]
                    : fields.Skip(1).Take(type.Corners);
            model.Elements.Add((type, [.. corners.Select(NodeOf)], deck.Place));
            if (type.Nodes > type.Corners)
                model.Quadratic.Add((type, [.. fields.Skip(1).SelectMany(NodeIfAny)]));
        }

        if (keyword["ELSET"] is { Length: > 0 } set)
            Add(
                AbaqusModel.SetIn(model.ElementSets, set),
                Enumerable.Range(first, model.Elements.Count - first)
            );
    }

    private int[] NodeIfAny(string number) =>
        number != "" && model.NodeOfNumber.TryGetValue(deck.Integer(number), out int node)
            ? [node]
            : [];

    private int NodeOf(string number) =>
        model.NodeOfNumber.TryGetValue(deck.Integer(number), out int node)
            ? node
            : throw deck.Error(
                $"An element uses node {number}, which the file does not define before it."
            );

    /// <summary>An instance either copies its part's mesh, or lists one of its own.</summary>
    private void BeginInstance(AbaqusKeyword keyword)
    {
        string name = Required(keyword, "NAME");
        var part = parts.GetValueOrDefault(Required(keyword, "PART"))
            ?? throw deck.Error(
                $"There is no part {Names.Quoted(keyword["PART"]!)}. Correct the file."
            );
        var shift = deck.NextData() is { } translation
            ? PointAt(translation, 0).FromOrigin
            : default;
        var turn = deck.NextData() is { } rotation ? Rotation(rotation) : p => p;
        model = part.Nodes.Count > 0 ? part : new();
        openInstance = (name, model, p => turn(p + shift));
    }

    /// <summary>
    /// About the axis through two points, by an angle in degrees, after Rodrigues.
    /// </summary>
    private Func<Point, Point> Rotation(string[] fields)
    {
        var origin = PointAt(fields, 0);
        var axis = PointAt(fields, 3) - origin;
        if (fields.Length != 7 || !(axis.Length > 0))
            throw deck.Error("Expected two points on an axis and an angle. Correct the file.");
        axis /= axis.Length;
        var (sin, cos) = double.SinCosPi(deck.Real(fields[6]) / 180);
        return p =>
            origin
            + cos * (p - origin)
            + sin * axis.Cross(p - origin)
            + (1 - cos) * axis.Dot(p - origin) * axis;
    }

    private void Place(string name, AbaqusModel part, Func<Point, Point> move)
    {
        Spend(part.Size);
        if (!instances.TryAdd(name, new(part, whole.Nodes.Count, whole.Elements.Count)))
            throw deck.Error(
                $"The instance {Names.Quoted(name)} is defined twice. Correct the file."
            );
        whole.Add(part, name, move);
    }

    private void Spend(double count)
    {
        items += count;
        if (items > Math.Min(InputLimits.Items, ItemsForFree + ItemsPerByte * deck.Bytes))
        {
            throw deck.Error(
                Invariant(
                    $"The ranges, sets and instances have over {items - 1:N0} members, which is past "
                ) + "the limit for a file of this size. Remove the sets that are not needed."
            );
        }
    }

    private sealed record Instance(AbaqusModel Part, int FirstNode, int FirstElement);
}
