using System.Globalization;

namespace MixedFem;

/// <summary>
/// Names a region, a boundary part or an interface. Write a string, or the number of a group in the
/// mesh's file.
/// </summary>
public readonly record struct PartName
{
    private readonly string? text;

    private PartName(string text) => this.text = text;

    /// <summary>The part with this name.</summary>
    public static implicit operator PartName(string name) =>
        new(
            name ?? throw new ArgumentNullException(nameof(name), "A part of a mesh needs a name.")
        );

    /// <summary>The group with this number in the mesh's file.</summary>
    public static implicit operator PartName(int number) =>
        new(number.ToString(CultureInfo.InvariantCulture));

    /// <summary>The name, or the number as text.</summary>
    public override string ToString() => text ?? "";
}
