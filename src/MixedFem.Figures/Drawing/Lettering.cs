using System.Numerics;
using SixLabors.Fonts;

namespace MixedFem;

/// <summary>
/// Turns text into polygons for a PNG, in a font of the system, or in our own strokes where it has
/// none.
/// </summary>
internal static class Lettering
{
    private const float Em = 1000;

    private static readonly string[] Preferred =
    [
        "Arial",
        "Liberation Sans",
        "Helvetica",
        "Noto Sans",
        "DejaVu Sans",
        "Segoe UI Symbol",
        "Arial Unicode MS",
        "Noto Sans CJK JP",
    ];

    private static readonly Lazy<FontFamily[]> Families = new(() =>
        [
            .. Preferred.SelectMany(name =>
                SystemFonts.TryGet(name, out var family) ? [family] : Array.Empty<FontFamily>()
            ),
        ]
    );

    public static IEnumerable<Vector[]> Outlines(TextShape text)
    {
        List<Vector[]> outlines = [];
        double x = 0;
        foreach (var (stretch, script) in Typography.Stretches(text.Text.ReplaceLineEndings(" ")))
        {
            var (polygons, advance) =
                Families.Value.Length > 0 ? Trace(stretch) : StrokeFont.Trace(stretch);
            Vector origin = new(x, -Typography.Rise(script) * text.Size);
            double size = Typography.Scale(script) * text.Size;
            outlines.AddRange(
                polygons.Select(polygon => Array.ConvertAll(polygon, p => origin + size * p))
            );
            x += size * advance;
        }

        // The layout left room for Helvetica, so a broader font is narrowed to fit.
        double squeeze = Math.Min(1, Typography.Width(text.Text, text.Size) / x);
        double shift = x * (int)text.Anchor / 2;
        Vector Place(Vector p) =>
            text.At
            + (
                text.Upward
                    ? new(p.Y, squeeze * (shift - p.X))
                    : new Vector(squeeze * (p.X - shift), p.Y)
            );
        return outlines.Select(outline => Array.ConvertAll(outline, Place));
    }

    /// <summary>Polygons and their advance, in ems from the start of the baseline.</summary>
    private static (IEnumerable<Vector[]> Polygons, double Advance) Trace(string text)
    {
        var options = new TextOptions(Families.Value[0].CreateFont(Em))
        {
            FallbackFontFamilies = Families.Value[1..],
            KerningMode = KerningMode.None,
        };

        // The library places text by its line box and trims spaces. The letters H around it reveal
        // the baseline and the advance.
        var tracer = new Tracer();
        TextRenderer.RenderTextTo(tracer, $"HH{text}H", options);
        double Left(Index glyph) =>
            tracer.Glyphs[glyph].SelectMany(outline => outline).Min(p => p.X);
        var origin = new Vector(
            2 * (Left(1) - Left(0)),
            tracer.Glyphs[0].SelectMany(outline => outline).Max(p => p.Y)
        );
        var outlines = tracer.Glyphs[2..^1].SelectMany(glyph => glyph);
        return (
            outlines.Select(outline => outline.Select(p => p - origin).ToArray()),
            Left(^1) - Left(0) - origin.X
        );
    }

    private sealed class Tracer : IGlyphRenderer
    {
        private const int StepsInCurve = 6;

        private Vector2 last;

        public List<List<List<Vector>>> Glyphs { get; } = [];

        public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters)
        {
            Glyphs.Add([]);
            return true;
        }

        public void MoveTo(Vector2 point)
        {
            Glyphs[^1].Add([]);
            LineTo(point);
        }

        public void LineTo(Vector2 point)
        {
            Glyphs[^1][^1].Add(new(point.X / Em, point.Y / Em));
            last = point;
        }

        public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
            CubicBezierTo(
                (last + 2 * secondControlPoint) / 3,
                (point + 2 * secondControlPoint) / 3,
                point
            );

        public void CubicBezierTo(
            Vector2 secondControlPoint,
            Vector2 thirdControlPoint,
            Vector2 point
        )
        {
            var start = last;
            for (int step = 1; step <= StepsInCurve; step++)
            {
                float t = (float)step / StepsInCurve;
                float s = 1 - t;
                LineTo(
                    s * s * s * start
                        + 3 * s * t * (s * secondControlPoint + t * thirdControlPoint)
                        + t * t * t * point
                );
            }
        }

        public TextDecorations EnabledDecorations() => TextDecorations.None;

        public void SetDecoration(
            TextDecorations textDecorations,
            Vector2 start,
            Vector2 end,
            float thickness
        )
        { }

        public void BeginText(in FontRectangle bounds) { }

        public void EndText() { }

        public void EndGlyph() { }

        public void BeginFigure() { }

        public void EndFigure() { }
    }
}
