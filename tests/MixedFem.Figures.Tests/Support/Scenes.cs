using System.Xml.Linq;

namespace MixedFem.Tests.Figures;

/// <summary>Ways to look into a drawn figure.</summary>
internal static class Scenes
{
    public static Scene Drawn(this Figure figure) => figure.Draw(figure.Width, density: 2);

    /// <summary>All shapes, each with the offset of its inset.</summary>
    public static IEnumerable<(Shape Shape, Vector Offset)> Flattened(
        this Scene scene,
        Vector offset = default
    ) =>
        scene.Shapes.SelectMany(shape =>
            shape is InsetShape inset
                ? inset.Scene.Flattened(offset + inset.Offset)
                : [(shape, offset)]
        );

    /// <summary>The texts of the figure, as an XML parser finds them in its SVG.</summary>
    public static string[] Texts(this Figure figure) =>
        [
            .. Opened(figure.ToHtml())
                .Descendants()
                .Where(e => e.Name.LocalName == "text")
                .Select(e => e.Value),
        ];

    /// <summary>A display, with the SVG of each image decoded and put inside it.</summary>
    public static XDocument Opened(string html)
    {
        var page = XDocument.Parse(html);
        foreach (var image in page.Descendants("img").ToList())
        {
            string data = image.Attribute("src").Value.Split("data:image/svg+xml;base64,")[1];
            image.Add(XElement.Load(new MemoryStream(Convert.FromBase64String(data))));
        }

        return page;
    }

    public static Canvas CanvasOf(Viewpoint viewpoint, double size = 200)
    {
        var surface = Surface.Of(viewpoint);
        return new(surface, new(viewpoint, surface.Extremes, size, size), density: 2);
    }

    /// <summary>Every label lies inside the figure, and apart from every other.</summary>
    public static void AssertLabelsAreClear(this Figure figure)
    {
        var scene = figure.Drawn();
        List<(string Text, Box Box)> labels = [];
        foreach (var (shape, offset) in scene.Flattened())
        {
            if (shape is not TextShape text)
                continue;
            double length = Typography.Width(text.Text, text.Size);
            double height = 0.72 * text.Size;
            double before = length * (int)text.Anchor / 2;
            var at = text.At + offset;
            Box box = text.Upward
                ? new(at.X - height, at.Y - length + before, height, length)
                : new(at.X - before, at.Y - height, length, height);
            Assert.True(
                box.Corners.All(new Box(0, 0, scene.Width, scene.Height).Grown(0.5).Contains),
                $"\"{text.Text}\" is clipped"
            );
            foreach (var (name, other) in labels)
            {
                bool apart =
                    box.Right <= other.Left
                    || other.Right <= box.Left
                    || box.Bottom <= other.Top
                    || other.Bottom <= box.Top;
                Assert.True(apart, $"\"{text.Text}\" overlaps \"{name}\"");
            }

            labels.Add((text.Text, box));
        }
    }
}
