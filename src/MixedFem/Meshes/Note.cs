namespace MixedFem.Meshes;

internal enum NoteKind
{
    /// <summary>Says how the input was understood.</summary>
    Remark,

    /// <summary>The mesh may not be the domain that was meant.</summary>
    Warning,

    /// <summary>
    /// A warning about facets that lie against each other, until they are joined.
    /// </summary>
    Seam,

    /// <summary>
    /// A warning that the file's periodic sides are boundary, until they are glued.
    /// </summary>
    Periodicity,
}

/// <summary>Something that was changed or noticed when a mesh was read or checked.</summary>
internal readonly record struct Note(string Text, NoteKind Kind = NoteKind.Remark)
{
    public static Note Warning(string text) => new(text, NoteKind.Warning);
}
