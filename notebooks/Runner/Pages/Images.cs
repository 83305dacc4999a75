using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>Puts the images of a text cell into its HTML, since a page stands alone.</summary>
internal static partial class Images
{
    private static readonly Dictionary<string, string> MimeTypes = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        [".png"] = "image/png",
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".gif"] = "image/gif",
        [".svg"] = "image/svg+xml",
    };

    /// <summary>An image that is neither attached nor a file keeps its address.</summary>
    public static string Embed(string html, JsonObject? attachments, string folder) =>
        Source()
            .Replace(html, source =>
            {
                string name = Uri.UnescapeDataString(WebUtility.HtmlDecode(source.Value));
                return Attached(name, attachments)
                    ?? FromFile(Path.Combine(folder, name))
                    ?? source.Value;
            });

    private static string? Attached(string name, JsonObject? attachments) =>
        name.Split(':', 2) is ["attachment", var key]
        && attachments?[key] is JsonObject { Count: > 0 } forms
            ? WebUtility.HtmlEncode(
                $"data:{forms.First().Key};base64,{NotebookFile.Text(forms.First().Value)}"
            )
            : null;

    private static string? FromFile(string path) =>
        MimeTypes.TryGetValue(Path.GetExtension(path), out string? type) && File.Exists(path)
            ? $"data:{type};base64,{Convert.ToBase64String(File.ReadAllBytes(path))}"
            : null;

    [GeneratedRegex("""(?<=<img\b[^>]*\bsrc=")[^"]+""")]
    private static partial Regex Source();
}
