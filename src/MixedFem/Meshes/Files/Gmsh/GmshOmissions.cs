namespace MixedFem.Meshes;

/// <summary>Warns of what a Gmsh file declares, and then leaves without elements.</summary>
internal sealed class GmshOmissions
{
    private static readonly string[] Entities = ["Point", "Curve", "Surface", "Volume"];

    private readonly Dictionary<(int Dimension, int Tag), string> boundaryOf = [];
    private readonly HashSet<(int Dimension, int Tag)> filled = [];

    /// <summary>Two entities with the same sides are one, drawn twice.</summary>
    public void Declared(int dimension, int tag, int[] sides) =>
        boundaryOf[(dimension, tag)] =
            sides.Length == 0
                ? Invariant($"{dimension} alone {tag}")
                : Invariant(
                    $"{dimension} within {string.Join(' ', sides.Select(Math.Abs).Order())}"
                );

    public void Filled(int dimension, int tag) => filled.Add((dimension, tag));

    public void Note(MeshDraft draft)
    {
        NoteEntities(draft);
        NoteNames(draft);
    }

    private void NoteEntities(MeshDraft draft)
    {
        var meshed = filled.Select(boundaryOf.GetValueOrDefault).ToHashSet();
        var empty = boundaryOf
            .Where(entity => !meshed.Contains(entity.Value))
            .Select(entity => entity.Key);
        var missing = empty.Where(entity => entity.Dimension >= draft.Dimension).OrderDescending();
        if (missing.ToArray() is not [var first, ..] all)
            return;
        string kind = Entities[first.Dimension];
        draft.Warn(
            Invariant($"{kind} {first.Tag} of the geometry has no cells")
                + (all.Length > 1 ? Invariant($", nor have {all.Length - 1:N0} more entities") : "")
                + ", so the mesh may be only a part of the model. "
                + $"Put each entity in a Physical {kind}, "
                + Invariant($"and mesh with gmsh -{first.Dimension}.")
        );
    }

    private static void NoteNames(MeshDraft draft)
    {
        ElementList[] lists =
        [
            .. Enumerable.Range(draft.Dimension - 1, 5 - draft.Dimension).Select(draft.Elements),
        ];
        string[] idle =
        [
            .. lists.SelectMany(list =>
                list.Names.Where(name => !list.Groups.ContainsKey(name.Key))
                    .Select(name => name.Value)
            ),
        ];
        if (idle.Length == 0)
            return;
        draft.Warn(
            $"No element is in these physical groups: {Names.Few(idle)}."
                + (
                    Array.Exists(lists, list => list.Groups.Count > 0)
                        ? " Check their entities in Gmsh."
                        : " Format 2.2 sets every tag to 0 under Mesh.SaveAll (-save_all). "
                            + "Save without it, or in format 4.1."
                )
        );
    }
}
