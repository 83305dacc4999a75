namespace MixedFem.Meshes;

internal enum LayerKind
{
    Region,
    Hole,
    Line,
}

/// <summary>One outline of a domain, and what it stands for.</summary>
internal sealed record Layer(Outline Outline, LayerKind Kind, string? Region = null);
