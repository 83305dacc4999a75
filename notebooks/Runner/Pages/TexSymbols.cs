namespace MixedFem.Runner;

/// <summary>The TeX commands that stand for one character, a space or a word.</summary>
internal static class TexSymbols
{
    public static Dictionary<string, string> Greek { get; } =
        Pairs(
            """
            \alpha α \beta β \gamma γ \delta δ \epsilon ϵ \varepsilon ε \zeta ζ \eta η \theta θ \vartheta ϑ \iota ι \kappa κ
            \lambda λ \mu μ \nu ν \xi ξ \pi π \rho ρ \varrho ϱ \sigma σ \varsigma ς \tau τ \upsilon υ \phi ϕ \varphi φ \chi χ \psi ψ
            \omega ω \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω
            """
        );

    public static Dictionary<string, string> Ordinary { get; } =
        Pairs(
            """
            \nabla ∇ \partial ∂ \infty ∞ \ell ℓ \emptyset ∅ \varnothing ∅ \forall ∀ \exists ∃ \top ⊤ \bot ⊥ \prime ′ \dagger †
            \ldots … \dots … \cdots ⋯ \vdots ⋮ \ddots ⋱ \triangle △ \square □ \angle ∠ \% % \# # \_ _ \& &amp; \$ $ . . / / ! !
            """
        );

    public static Dictionary<string, string> Fences { get; } =
        Pairs(
            """
            ( ( ) ) [ [ ] ] \{ { \} } \lbrace { \rbrace } | | \vert | \lvert | \rvert | \| ‖ \Vert ‖ \lVert ‖ \rVert ‖ ‖ ‖
            \langle ⟨ \rangle ⟩ \lfloor ⌊ \rfloor ⌋ \lceil ⌈ \rceil ⌉ ⟦ ⟦ ⟧ ⟧
            """
        );

    public static Dictionary<string, string> Operators { get; } =
        Pairs(
            """
            + + - − * ∗ = = < &lt; > &gt; , , ; ; : : := ≔ \colon : \pm ± \mp ∓ \times × \cdot ⋅ \circ ∘ \ast ∗ \star ⋆ \bullet ∙
            \otimes ⊗ \oplus ⊕ \wedge ∧ \vee ∨ \cup ∪ \cap ∩ \setminus ∖ \le ≤ \leq ≤ \ge ≥ \geq ≥ \lt &lt; \gt &gt; \ne ≠ \neq ≠
            \ll ≪ \gg ≫ \lesssim ≲ \gtrsim ≳ \sim ∼ \simeq ≃ \approx ≈ \asymp ≍ \equiv ≡ \propto ∝ \perp ⟂ \parallel ∥ \mid ∣
            \in ∈ \notin ∉ \ni ∋ \subset ⊂ \subseteq ⊆ \supset ⊃ \supseteq ⊇ \to → \rightarrow → \leftarrow ← \gets ← \mapsto ↦
            \longrightarrow ⟶ \leftrightarrow ↔ \Rightarrow ⇒ \implies ⟹ \Leftrightarrow ⇔ \iff ⟺ \uparrow ↑ \downarrow ↓
            \sum ∑ \prod ∏ \bigcup ⋃ \bigcap ⋂ \int ∫ \iint ∬ \oint ∮
            """
        );

    public static Dictionary<string, string> Accents { get; } =
        Pairs(@"\hat ˆ \widehat ˆ \tilde ˜ \widetilde ˜ \bar ¯ \vec → \dot ˙ \ddot ¨ \check ˇ");

    /// <summary>Widths in em.</summary>
    public static Dictionary<string, string> Spaces { get; } =
        new(Pairs(@"\! -0.17 \, 0.17 \: 0.22 \; 0.28 ~ 0.33 \quad 1 \qquad 2"))
        {
            [@"\ "] = "0.33",
            ["\\\n"] = "0.33",
        };

    /// <summary>Heights of brackets in em.</summary>
    public static Dictionary<string, string> Sizes { get; } =
        Pairs("big 1.2 Big 1.8 bigg 2.4 Bigg 3");

    public static HashSet<string> Functions { get; } =
    [
        .. Words(
            """
            \sin \cos \tan \cot \sinh \cosh \tanh \arctan \exp \log \ln \det \dim \ker \deg \arg \min \max \inf \sup \lim
            """
        ),
    ];

    public static HashSet<string> TakeLimits { get; } =
    [.. Words(@"\sum \prod \bigcup \bigcap \min \max \inf \sup \lim \underbrace")];

    // For each alphabet, where Unicode keeps its A, a, Α and α; zero where it has none.
    private static readonly Dictionary<string, int[]> Alphabets = new()
    {
        [@"\mathrm"] = [0, 0, 0, 0],
        [@"\mathit"] = [0, 0, 0, 0],
        [@"\mathbf"] = [0x1D400, 0x1D41A, 0x1D6A8, 0x1D6C2],
        [@"\boldsymbol"] = [0x1D468, 0x1D482, 0x1D6A8, 0x1D736],
        [@"\mathcal"] = [0x1D49C, 0, 0, 0],
        [@"\mathscr"] = [0x1D49C, 0, 0, 0],
        [@"\mathbb"] = [0x1D538, 0x1D552, 0, 0],
        [@"\mathsf"] = [0x1D5A0, 0x1D5BA, 0, 0],
    };

    // Letters that Unicode had before those alphabets, which have holes in their place.
    private static readonly Dictionary<string, string> OlderLetters = Pairs(
        """
        1D49D ℬ 1D4A0 ℰ 1D4A1 ℱ 1D4A3 ℋ 1D4A4 ℐ 1D4A7 ℒ 1D4A8 ℳ 1D4AD ℛ 1D53A ℂ 1D53F ℍ 1D545 ℕ 1D547 ℙ 1D548 ℚ 1D549 ℝ 1D551 ℤ
        """
    );

    public static bool IsAlphabet(string command) => Alphabets.ContainsKey(command);

    public static string Letter(char letter, string? alphabet)
    {
        var (kind, first) = letter switch
        {
            >= 'A' and <= 'Z' => (0, 'A'),
            >= 'a' and <= 'z' => (1, 'a'),
            >= 'Α' and <= 'Ω' => (2, 'Α'),
            >= 'α' and <= 'ω' => (3, 'α'),
            _ => (-1, letter),
        };
        if (alphabet is not null && kind >= 0 && Alphabets[alphabet][kind] is > 0 and var start)
        {
            int code = start + letter - first;
            return $"<mi>{OlderLetters.GetValueOrDefault($"{code:X}") ?? char.ConvertFromUtf32(code)}</mi>";
        }

        return alphabet == @"\mathrm" || kind == 2
            ? $"<mi mathvariant=\"normal\">{letter}</mi>"
            : $"<mi>{letter}</mi>";
    }

    private static string[] Words(string text) =>
        text.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static Dictionary<string, string> Pairs(string text) =>
        Words(text).Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
}
