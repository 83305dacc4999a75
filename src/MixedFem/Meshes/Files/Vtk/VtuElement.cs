using System.Text;
using System.Xml;

namespace MixedFem.Meshes;

/// <summary>
/// An element of an XML file, which keeps only the place of its text, since that may be very long.
/// </summary>
internal sealed record VtuElement(string Name, int Place, Dictionary<string, string> Attributes)
{
    public List<VtuElement> Children { get; } = [];

    /// <summary>
    /// The stretches of the file that hold its text. Comments may lie between them.
    /// </summary>
    public List<(int Start, int End)> Text { get; } = [];

    public string? this[string attribute] => Attributes.GetValueOrDefault(attribute);

    public IEnumerable<VtuElement> All(string name) => Children.Where(child => child.Name == name);

    /// <summary>
    /// The root element. Parsing stops at AppendedData, whose raw bytes are not XML.
    /// </summary>
    public static VtuElement Parse(MeshFile file)
    {
        // Read as Latin-1, each byte is one column, so that the parser's lines and columns lead
        // back to places.
        var scanner = new Scanner(file);
        scanner.Word("XML");
        int start = scanner.Position = scanner.Place;
        int line = 1;
        int count = 0;
        int PlaceOf(int lineNumber, int column)
        {
            for (; line < lineNumber; line++)
                scanner.RestOfLine();
            return Math.Clamp(scanner.Position + column - 1, 0, file.Bytes.Length);
        }

        using var text = new StreamReader(
            new MemoryStream(file.Bytes, start, file.Bytes.Length - start),
            Encoding.Latin1,
            false
        );
        using var xml = XmlReader.Create(
            text,
            new() { DtdProcessing = DtdProcessing.Prohibit, IgnoreComments = true }
        );
        var position = (IXmlLineInfo)xml;
        List<VtuElement> open = [new("", 0, [])];
        try
        {
            while (open[^1].Name != "AppendedData" && xml.Read())
            {
                int place = PlaceOf(position.LineNumber, position.LinePosition);
                open.RemoveRange(xml.Depth + 1, open.Count - xml.Depth - 1);
                if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                    open[^1]
                        .Text.Add(
                            (
                                place,
                                place + Math.Max(0, file.Bytes.AsSpan(place).IndexOfAny("<]"u8))
                            )
                        );
                if (xml.NodeType != XmlNodeType.Element)
                    continue;
                if (++count > InputLimits.XmlElements)
                    throw file.Error(
                        place,
                        $"The XML has over {InputLimits.XmlElements} elements. Save fewer pieces."
                    );
                open.Add(new(xml.Name, place, ReadAttributes(xml)));
                open[^2].Children.Add(open[^1]);
            }
        }
        catch (XmlException error)
        {
            throw file.Bytes.AsSpan().IndexOf("<!DOCTYPE"u8) is >= 0 and var declaration
                ? file.Error(
                    declaration,
                    "The file has a DOCTYPE, whose XML entities could expand without end. "
                        + "Remove it."
                )
                : file.Error(
                    PlaceOf(error.LineNumber, error.LinePosition),
                    "The XML is damaged or truncated. Copy or save the file again. "
                        + $"{Shorten(error.Message)}"
                );
        }

        return open[0].Children[0];
    }

    /// <summary>
    /// Only a character reference gives a character beyond Latin-1, and such text needs no
    /// decoding.
    /// </summary>
    private static string Recode(string text) =>
        text.All(c => c <= 0xFF) ? MeshFile.Decode(Encoding.Latin1.GetBytes(text)) : text;

    private static string Shorten(string message) =>
        message.Length <= 200 ? message : message[..200] + "…";

    private static Dictionary<string, string> ReadAttributes(XmlReader xml)
    {
        Dictionary<string, string> attributes = [];
        while (xml.MoveToNextAttribute())
            attributes[xml.Name] = Recode(xml.Value);
        return attributes;
    }
}
