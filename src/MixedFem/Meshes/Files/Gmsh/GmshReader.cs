using System.Text;

namespace MixedFem.Meshes;

/// <summary>
/// Gmsh's MSH format, versions 2 and 4.1, as text or binary (Gmsh reference manual, "Gmsh file
/// formats").
/// </summary>
internal sealed class GmshReader
{
    private readonly MeshFile file;
    private readonly Scanner scanner;
    private readonly MeshDraft draft;
    private readonly NodeNumbers nodeNumbers = new();
    private readonly Dictionary<(int Dimension, int Tag), int[]> groupsOfEntity = [];
    private readonly List<(int Dimension, int Entity, int First, int Count)> blocks = [];
    private readonly int[] nodes = new int[ElementType.Hexahedron(9).Nodes];
    private readonly GmshCopies[] copies;
    private readonly GmshData data;
    private readonly GmshNames names;

    private readonly GmshOmissions omissions = new();
    private bool isVersion2;

    /// <summary>The type of counts and of node numbers.</summary>
    private NumberType size = NumberType.Int32;

    private GmshReader(MeshFile file)
    {
        this.file = file;
        scanner = new Scanner(file);
        draft = file.NewDraft();
        draft.FirstVertexNumber = 1;
        data = new(file, draft);
        names = new(draft);
        copies =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(dimension => new GmshCopies(draft.Elements(dimension))),
        ];
    }

    public static MeshDraft Read(MeshFile file) => new GmshReader(file).ReadSections();

    private MeshDraft ReadSections()
    {
        bool hasFormat = false;
        while (!scanner.AtEnd)
        {
            // Like Gmsh, pass over text between the sections.
            var word = scanner.Word("a section");
            if (word[0] != '$')
            {
                scanner.RestOfLine();
                continue;
            }

            string section = Encoding.Latin1.GetString(word[1..]);
            Action? read = section.ToUpperInvariant() switch
            {
                "MESHFORMAT" => ReadFormat,
                "PHYSICALNAMES" => () => names.Read(scanner),
                "ENTITIES" when !isVersion2 => () => ReadEntities(partitioned: false),
                "PARTITIONEDENTITIES" => () => ReadEntities(partitioned: true),
                "NODES" => isVersion2 ? () => ReadNodeList(parametric: false) : ReadNodeBlocks,
                "PARAMETRICNODES" => () => ReadNodeList(parametric: true),
                "ELEMENTS" => isVersion2 ? ReadElementList : ReadElementBlocks,
                "ELEMENTDATA" => () => data.Read(scanner),
                "PERIODIC" => () => SkipPeriodicity(section),
                _ => null,
            };
            hasFormat |= read == ReadFormat;
            if (section == "NOD" || (read is not null && !hasFormat))
                throw scanner.Error(
                    "The file does not begin with $MeshFormat. Save it from Gmsh in format "
                        + "4.1 or 2.2."
                );
            if (read is null)
                SkipSection(section);
            else
                read();
            scanner.Binary = false;
            scanner.Expect($"$End{section}");
        }

        GroupBlocks();
        data.Finish();
        names.Finish();
        foreach (var block in blocks.Where(block => block.Count > 0))
            omissions.Filled(block.Dimension, block.Entity);
        omissions.Note(draft);
        foreach (var cells in new[] { draft.Elements(2), draft.Elements(3) })
            cells.Groups.Remove(
                cells.Names.FirstOrDefault(name => name.Value == GmshWriter.NoRegion).Key
            );
        return draft;
    }

    private void SkipPeriodicity(string section)
    {
        int start = scanner.Position;
        SkipSection(section);
        if (file.Bytes.AsSpan(start..scanner.Position).Trim("0\0 \t\r\n"u8).Length > 0)
            draft.NotePeriodicity();
    }

    private void SkipSection(string section)
    {
        int length = scanner.Rest.IndexOf(Encoding.Latin1.GetBytes($"$End{section}"));
        scanner.Skip(
            length,
            $"the end of the section {MeshFile.Quote(Encoding.Latin1.GetBytes(section))}"
        );
    }

    private void ReadFormat()
    {
        double version = scanner.Real("the version");
        if (version is not (>= 2 and < 3 or 4.1))
            throw scanner.Error(
                Invariant(
                    $"Gmsh's format {version} is not supported. Save the mesh in format 4.1 or 2.2."
                )
            );
        if (draft.Vertices.Count > 0 && isVersion2 != version < 3)
            throw scanner.Damaged("The format changes in the middle of the file.");
        isVersion2 = version < 3;
        bool binary = scanner.Integer("the file type", 0, 1) == 1;
        int dataSize = scanner.Integer("the data size");
        if (!binary)
            return;
        if (dataSize != 8 && (isVersion2 || dataSize != 4))
            throw scanner.Unexpected(
                "a data size of 8",
                Encoding.ASCII.GetBytes(Invariant($"{dataSize}"))
            );
        size = isVersion2 ? NumberType.Int32 : new(dataSize, IsSigned: false);
        file.IsBinary = true;
        BeginData();
        scanner.BigEndian = scanner.Rest is [0, ..];
        scanner.Integer("the mark of the byte order", 1, 1);
    }

    /// <summary>Binary data begin on the next line.</summary>
    private void BeginData()
    {
        if (file.IsBinary)
            scanner.RestOfLine();
        scanner.Binary = file.IsBinary;
    }

    private void ReadEntities(bool partitioned)
    {
        BeginData();
        if (partitioned)
        {
            scanner.Long("the number of partitions", size);
            SkipTags(2 * scanner.Count("ghost entities", 2, size));
        }

        int[] counts = [.. Enumerable.Range(0, 4).Select(_ => scanner.Count("entities", 5, size))];
        for (int dimension = 0; dimension < 4; dimension++)
        {
            for (int left = counts[dimension]; left > 0; left--)
            {
                int tag = scanner.Integer("the tag of an entity");
                int parentDimension = dimension;
                if (partitioned)
                {
                    parentDimension = scanner.Integer("a dimension");
                    omissions.Filled(parentDimension, scanner.Integer("a tag"));
                    SkipTags(scanner.Count("partitions", 1, size));
                }

                for (int corner = 0; corner < (dimension == 0 ? 1 : 2); corner++)
                    scanner.Point();

                int groupCount = scanner.Count("groups", 1, size);
                if (groupCount > InputLimits.GroupsOfElement)
                    throw scanner.Error(InputLimits.TooManyGroups);
                int[] groups = [.. Enumerable.Range(0, groupCount).Select(_ => ReadGroup())];

                // A cut between partitions carries the groups of the cells that it parts.
                groupsOfEntity[(dimension, tag)] = parentDimension == dimension ? groups : [];
                int sideCount = dimension > 0 ? scanner.Count("bounding entities", 1, size) : 0;
                int[] sides =
                [
                    .. Enumerable.Range(0, sideCount).Select(_ => scanner.Integer("a tag")),
                ];
                if (!partitioned)
                    omissions.Declared(dimension, tag, sides);
            }
        }
    }

    /// <summary>The sign of the number gives an orientation, which does not matter here.</summary>
    private int ReadGroup() => Math.Abs(scanner.Integer("the number of a group"));

    private void SkipTags(int count)
    {
        for (int i = 0; i < count; i++)
            scanner.Integer("a tag");
    }

    private void ReadNodeList(bool parametric)
    {
        int count = scanner.Count("nodes", 4);
        BeginData();
        for (int node = 0; node < count; node++)
        {
            nodeNumbers.Add(scanner.Long("the number of a node", size), scanner);
            draft.AddVertex(scanner.Point(), scanner.Place);
            if (!parametric)
                continue;
            int dimension = scanner.Integer("a dimension", 0, 3);
            SkipTags(1);
            SkipParameters(dimension % 3);
        }
    }

    private void ReadNodeBlocks()
    {
        for (int left = ReadBlockCount("nodes", 4); left > 0; left--)
        {
            int dimension = scanner.Integer("a dimension", 0, 3);
            SkipTags(1);
            int parameters = dimension * scanner.Integer("the flag for parametric nodes", 0, 1);
            int count = scanner.Count("nodes", 4, size);
            for (int node = 0; node < count; node++)
                nodeNumbers.Add(scanner.Long("the number of a node", size), scanner);
            for (int node = 0; node < count; node++)
            {
                draft.AddVertex(scanner.Point(), scanner.Place);
                SkipParameters(parameters);
            }
        }
    }

    private void SkipParameters(int count)
    {
        for (int i = 0; i < count; i++)
            scanner.Real("a parametric coordinate");
    }

    private int ReadBlockCount(string items, int numbersEach)
    {
        BeginData();
        long blockCount = scanner.Long("the number of blocks", size);
        scanner.Count(items, numbersEach, size);
        scanner.Number("the lowest tag", size);
        scanner.Number("the highest tag", size);
        return scanner.CheckCount(blockCount, "blocks", 4);
    }

    private void ReadElementBlocks()
    {
        for (int left = ReadBlockCount("elements", 2); left > 0; left--)
        {
            scanner.Integer("a dimension", 0, 3);
            int entity = scanner.Integer("the tag of an entity");
            var type = ReadType();
            int count = scanner.Count("elements", 1 + type.Nodes, size);
            blocks.Add((type.Dimension, entity, draft.Elements(type.Dimension).Count, count));
            for (int element = 0; element < count; element++)
            {
                long number = scanner.Long("the number of an element", size);
                data.Register(
                    number,
                    type.Dimension,
                    type.AddTo(draft, ReadNodesOf(type), scanner.Place)
                );
            }
        }
    }

    private void GroupBlocks()
    {
        int[] GroupsOf(int dimension, int entity) =>
            groupsOfEntity.GetValueOrDefault((dimension, entity), []);
        double members = blocks.Sum(block =>
            (double)block.Count * GroupsOf(block.Dimension, block.Entity).Length
        );
        if (MeshFile.TooLarge(members) is { } reason)
            throw scanner.Error($"The groups have {reason}");
        foreach (var (dimension, entity, first, count) in blocks)
        {
            foreach (int group in GroupsOf(dimension, entity))
            {
                for (int element = first; element < first + count; element++)
                    draft.Elements(dimension).AddToGroup(group, element);
            }
        }
    }

    private void ReadElementList()
    {
        int left = scanner.Count("elements", 2);
        BeginData();
        while (left > 0)
        {
            // In binary, a run of elements shares its type and its number of tags.
            long number = file.IsBinary ? 0 : scanner.Long("the number of an element", size);
            var type = ReadType();
            int run = file.IsBinary
                ? scanner.Integer("the length of a run of elements", 0, left)
                : 1;
            int tagCount = scanner.Integer("the number of tags", 0);
            for (; run > 0; run--, left--)
            {
                number = file.IsBinary ? scanner.Long("the number of an element", size) : number;
                int group = tagCount > 0 ? ReadGroup() : 0;
                SkipTags(tagCount - 1);
                int element = type.AddTo(draft, ReadNodesOf(type), scanner.Place);
                data.Register(number, type.Dimension, copies[type.Dimension].Group(element, group));
            }
        }
    }

    private ElementType ReadType() =>
        scanner.Integer("an element type") is var number && ElementType.OfGmsh(number) is { } type
            ? type
            : throw scanner.Error(
                ElementType.Unsupported(Invariant($"Gmsh's element type {number}"))
            );

    private int[] ReadNodesOf(ElementType type)
    {
        for (int i = 0; i < type.Nodes; i++)
            nodes[i] = nodeNumbers.Find(scanner.Long("the number of a node", size), scanner);
        return nodes;
    }
}
