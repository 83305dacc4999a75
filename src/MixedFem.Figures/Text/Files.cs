namespace MixedFem;

/// <summary>What saving a figure and saving a table have in common.</summary>
internal static class Files
{
    /// <summary>
    /// The extension in lower case, which must be one of those that the thing can be saved as.
    /// </summary>
    public static string ExtensionOf(string path, string thing, params string[] known)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string extension = Path.GetExtension(path).ToLowerInvariant();
        return known.Contains(extension)
            ? extension
            : throw new ArgumentException(
                $"Cannot save {thing} as \"{path}\". End the name in one of {string.Join(", ", known)}.",
                nameof(path)
            );
    }

    /// <summary>A whole web page, light or dark as its reader prefers.</summary>
    public static string Page(string title, string body) =>
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"color-scheme\" content=\"light dark\">"
        + $"<title>{Markup.Escape(title)}</title></head>\n<body>{body}</body></html>\n";
}
