namespace MixedFem;

/// <summary>A norm in which an estimator measures the error.</summary>
public sealed class ErrorNorm
{
    private readonly Func<Errors, double[][]> squares;
    private readonly Func<Solution, double> size;
    private readonly Func<Errors, double>? error;

    private ErrorNorm(
        string name,
        Func<Errors, double[][]> squares,
        Func<Solution, double> size,
        Func<Errors, double>? error = null
    )
    {
        Name = name;
        this.squares = squares;
        this.size = size;
        this.error = error;
    }

    /// <summary>
    /// ‖σ − σ_h‖ weighted with K⁻¹, together with (σ − σ_h)·n weighted with 1/h on Robin facets.
    /// </summary>
    public static ErrorNorm FluxEnergy { get; } =
        new("energy norm", e => [e.Basic[2]], s => Math.Sqrt(s.Energy));

    /// <summary>‖σ − σ_h‖ in L².</summary>
    public static ErrorNorm Flux { get; } =
        new(
            "L² norm of the flux",
            e => [e.Basic[1]],
            s => Root(s, x => x.Value(s.Flux).LengthSquared)
        );

    /// <summary>‖u − u_h‖ in L².</summary>
    public static ErrorNorm Potential { get; } =
        new(
            "L² norm of the potential",
            e => [e.Basic[0]],
            s => Root(s, x => Square(x.Value(s.Potential)))
        );

    /// <summary>The energy norm together with the divergence: (3) of Ainsworth.</summary>
    public static ErrorNorm FluxEnergyAndDivergence { get; } =
        new(
            "weighted H(div) norm",
            e => [e.Basic[2], e.Basic[3]],
            s => double.Hypot(Math.Sqrt(s.Energy), Root(s, x => Square(x.Value(s.Divergence))))
        );

    /// <summary>The flux in H(div) and the potential in L², as in the Barrios papers.</summary>
    public static ErrorNorm Total { get; } =
        new("H(div) × L² norm", e => [e.Basic[0], e.Basic[1], e.Basic[3]], TotalSize);

    /// <summary>
    /// The flux's energy norm plus the norm (2.6) of the postprocessed potential, as in Lovadina
    /// and Stenberg.
    /// </summary>
    public static ErrorNorm LovadinaStenberg { get; } =
        new(
            "mesh-dependent energy norm",
            e => [e.Basic[2], e.OfPostprocessedPotential[1]],
            LovadinaStenbergSize,
            e => e.FluxEnergy + e.PostprocessedPotentialMeshNorm
        );

    /// <summary>
    /// The postprocessed flux in the broken H(div) norm and the potential in L²: e(σ, u) of
    /// Cangiani and Munar.
    /// </summary>
    public static ErrorNorm CangianiMunar { get; } =
        new("broken H(div) × L² norm", e => [e.Basic[0], .. e.OfPostprocessedFlux], TotalSize);

    /// <summary>The norm's name.</summary>
    public string Name { get; }

    /// <summary>The error of a manufactured problem's solution in this norm.</summary>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public double Error(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return error?.Invoke(solution.Errors)
            ?? Math.Sqrt(squares(solution.Errors).Sum(part => part.Sum()));
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal bool IsEnergy =>
        this == FluxEnergy || this == LovadinaStenberg || this == FluxEnergyAndDivergence;

    internal double Size(Solution solution) => size(solution);

    internal double[] CellErrors(Solution solution)
    {
        var sums = new double[solution.Mesh.CellCount];
        foreach (double[] part in squares(solution.Errors))
            Dense.AddScaled(sums, 1, part);
        return Array.ConvertAll(sums, Math.Sqrt);
    }

    private static double Root(Solution solution, Func<CellPoint, double> square) =>
        Math.Sqrt(solution.Integrals.OverCells(square).Sum());

    private static double LovadinaStenbergSize(Solution s)
    {
        var potential = s.PostprocessedPotential;
        return Math.Sqrt(s.Energy) + Root(s, x => x.Conductivity.Quadratic(x.Gradient(potential)));
    }

    private static double TotalSize(Solution s) =>
        Root(s, x =>
            x.Value(s.Flux).LengthSquared
            + Square(x.Value(s.Divergence))
            + Square(x.Value(s.Potential))
        );
}
