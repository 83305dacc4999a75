using System.Collections.Immutable;
using MixedFem.Meshes;

namespace MixedFem.Problems;

/// <summary>A setting that named parts of a mesh may override.</summary>
/// <param name="Elsewhere">What holds where no named setting does.</param>
internal sealed record ByPart<T>(T Elsewhere)
    where T : class
{
    /// <summary>Whether <see cref="Elsewhere"/> is still the library's default.</summary>
    public bool IsDefault { get; init; } = true;

    public ImmutableList<(PartName Part, T Value)> Named { get; init; } = [];

    public IEnumerable<T> Values => Named.Select(setting => setting.Value).Append(Elsewhere);

    public bool IsSet => !IsDefault || !Named.IsEmpty;

    public ByPart<T> With(PartName? part, T value) =>
        part is { } name
            ? this with
            {
                Named = Named.RemoveAll(setting => setting.Part == name).Add((name, value)),
            }
            : this with
            {
                Elsewhere = value,
                IsDefault = false,
            };

    /// <summary>
    /// The setting for each label. Parts that overlap must agree, since no order of precedence
    /// would be obvious.
    /// </summary>
    public T[] Resolve(Labels labels, Func<PartName, int> indexOf, string what, string items)
    {
        var ofPart = new T?[labels.Parts.Length];
        foreach (var (part, value) in Named)
            ofPart[indexOf(part)] = value;

        var resolved = new T[labels.PartsOfLabel.Length];
        for (int label = 0; label < resolved.Length; label++)
        {
            int[] parts =
            [
                .. labels
                    .PartsOfLabel[label]
                    .Where(part => ofPart[part] is not null)
                    .DistinctBy(part => ofPart[part]),
            ];
            if (parts.Length > 1 && labels.LabelOf.Contains(label))
            {
                throw new ArgumentException(
                    $"\"{labels.Parts[parts[0]].Name}\" and "
                        + $"\"{labels.Parts[parts[1]].Name}\" share {items}, "
                        + $"and each sets a different {what} there. Keep one of the two, or "
                        + "give the wider one without a name, "
                        + "so that it holds only elsewhere."
                );
            }

            resolved[label] = parts.Length > 0 ? ofPart[parts[0]]! : Elsewhere;
        }

        return resolved;
    }
}
