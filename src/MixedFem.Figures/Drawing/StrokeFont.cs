using System.Text;

namespace MixedFem;

/// <summary>
/// A plain font of strokes, so that a PNG has its labels on a machine with no font at all, such as
/// a container.
/// </summary>
internal static class StrokeFont
{
    // A glyph is its character, then strokes between spaces. A stroke is pairs of digits x y. The
    // baseline is at y = 2, small letters reach 7 and capitals 9. A stroke that starts with ~ has
    // its corners rounded.
    private static readonly Dictionary<char, string> Glyphs = string.Join(
            '¦',
            "0~294942020929¦1082922¦2~0809494702 0242¦3~08094946 ~1646420203¦432390444¦5490906 ~0647420203¦6~4849090242460604",
            "7094912¦8~260609494626 ~260602424626¦9~0302424909054547¦A023962 1454¦B0209 ~09595606 ~06565202¦C~585909025253",
            "D0209 ~09595202¦E59090252 0646¦F590902 0646¦G~585909025255 5535¦H0209 5259 0656¦I0209¦J~49420204¦K0209 5905 2652",
            "L090252¦M0209326962¦N02095259¦O~396962020939¦P0209 ~09595505¦Q~396962020939 4461¦R0209 ~09595505 3552",
            "S~5859090655520203¦T0969 3932¦U~09025259¦V093269¦W0922496289¦X0259 0952¦Y093569 3532¦Z09590252",
            "a4742 ~454707024245¦b0902 ~050747420205¦c~464707024243¦d4942 ~454707024245¦e0545 ~454707024243¦f~391912 0737",
            "g~47400001 ~454707024245¦h0902 ~05074742¦i0207 0909¦j~171000 1919¦k0902 4704 1542¦l0902¦m0702 ~05073732 ~35376762",
            "n0702 ~05074742¦o~274742020727¦p0700 ~050747420205¦q4740 ~454707024245¦r0702 ~050737¦s~4647070544420203",
            "t~191232 0737¦u~07024244 4742¦v072247¦w0712375267¦x0247 0742¦y0722 471000¦z07470242",
            ".0202¦,1201¦:0202 0606¦;1201 1616¦!0904 0202¦?~080949462524 2222¦'0907¦\"0907 2927¦-0525¦−0545¦–0555¦—0585¦_0151",
            "+0545 2723¦=0444 0646¦×0347 0743¦*0648 0846 2925¦/0239¦\\0932¦|0900¦‖0900 2920¦(~29070220¦)~09272200",
            "{~29191505 ~05151020¦}~09191525 ~25151000¦<470543¦>074503¦≤480644 0242¦≥084604 0242¦^072947¦~~05172446¦`0918",
            "≈~06182547 ~03152244¦·0505¦°~192927070919¦…0202 3232 6262¦#1229 3249 0454 0757¦%0269 ~192927070919 ~546462424454",
            "&~520709494705024255¦$~4849090645420203 2921¦@~454727244445 ~47436369090151¦∞~35777335070335¦∇09693209",
            "α~574202074752¦β~00094946 ~16464202¦γ072247 2220¦δ~4909174642020617¦ε~47070525 ~25050242¦η0702 ~05074740",
            "θ~294942020929 0646¦κ0702 470442¦λ0942 2602¦μ0700 ~04024244 4742¦ν072247¦π0757 1712 4742¦ρ~000747420204",
            "σ5727 ~274742020727¦[29090020¦]09292000",
            "τ0747 ~272242¦φ~170262673730¦ψ~07026267 3830¦ω~17023235 ~35326257¦Γ020959¦Δ02396202¦Θ~396962020939 2646¦Λ023962",
            "Σ5909360252¦Υ093569 3532¦Φ3239 ~386863030838¦Ψ~09046469 3932¦Ω0222 ~220409696442 4262"
        )
        .Split('¦')
        .ToDictionary(glyph => glyph[0], glyph => glyph[1..]);

    /// <summary>
    /// Polygons and their advance, in ems. Accents are dropped, and an unknown character is a box.
    /// </summary>
    public static (IEnumerable<Vector[]> Polygons, double Advance) Trace(string text)
    {
        List<Vector[]> polygons = [];
        double x = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            char letter = Rune.IsLetter(rune)
                ? rune.ToString().Normalize(NormalizationForm.FormD)[0]
                : rune.ToString()[0];
            double right = x + 0.1;
            foreach (
                string stroke in letter == ' '
                    ? []
                    : Glyphs.GetValueOrDefault(letter, "0209494202").Split(' ')
            )
            {
                var points = stroke
                    .TrimStart('~')
                    .Chunk(2)
                    .Select(xy => new Vector(
                        x + 0.08 + 0.092 * (xy[0] - '0'),
                        0.1 * ('2' - xy[1]) - 0.03
                    ));
                Vector[] line =
                    stroke[0] == '~' ? Rounded(Rounded(Rounded([.. points]))) : [.. points];
                polygons.AddRange(Painter.Thicken(line, new(Colour.Ink, 0.08)));
                right = Math.Max(right, line.Max(p => p.X));
            }

            x = right + (letter == ' ' ? 0.18 : 0.1);
        }

        return (polygons, x);
    }

    /// <summary>One round of Chaikin's corner cutting, which keeps the ends.</summary>
    private static Vector[] Rounded(Vector[] line) =>
        [
            line[0],
            .. Segment
                .Along(line)
                .SelectMany(segment => new[] { segment.At(0.25), segment.At(0.75) }),
            line[^1],
        ];
}
