using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// The problem σ = −K(∇u − b), div σ + c u = f. Unless told otherwise K = 1, b, c and f are zero,
/// and u = 0 on the boundary. It is immutable: each <c>With…</c> returns a new problem. A setting
/// without a name holds wherever no named one does.
/// </summary>
public sealed partial class Problem
{
    internal ByPart<ConductivityData> Conductivities { get; private set; } =
        new(ConductivityData.Of(1));

    internal ByPart<ScalarData> Sources { get; private set; } = new(ScalarData.Of(0));

    internal ByPart<Condition> Conditions { get; private set; } =
        new(new DirichletCondition(ScalarData.Of(0)));

    internal ByPart<ScalarData> Reactions { get; private set; } = new(ScalarData.Zero);

    internal ByPart<VectorData> Forces { get; private set; } = new(VectorData.Zero);

    internal ByPart<ScalarData> Contacts { get; private set; } = new(ScalarData.Zero);

    internal ExactSolution? Exact { get; private set; }

    internal Quadrature? DataQuadrature { get; private set; }

    internal Quadrature? BoundaryQuadrature { get; private set; }

    internal Quadrature? ErrorQuadrature { get; private set; }

    /// <summary>Whether the exact solution is known, so that errors can be measured.</summary>
    public bool HasExactSolution => Exact is not null;

    /// <summary>
    /// Replaces the automatic quadrature. A rule that is not given stays as it is.
    /// </summary>
    /// <param name="data">
    /// For the source, the conductivity and, unless <paramref name="boundary"/> is given, the
    /// conditions.
    /// </param>
    /// <param name="errors">For the errors against the exact solution.</param>
    /// <param name="boundary">For the boundary conditions.</param>
    public Problem WithQuadrature(
        Quadrature? data = null,
        Quadrature? errors = null,
        Quadrature? boundary = null
    ) =>
        Copy(problem =>
        {
            problem.DataQuadrature = data ?? DataQuadrature;
            problem.ErrorQuadrature = errors ?? ErrorQuadrature;
            problem.BoundaryQuadrature = boundary
                ?? (data is { FitsAnyDimension: true } ? data : BoundaryQuadrature);
        });

    /// <summary>The equations and the data, with the defaults that are in force.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            Describe()
                .Select(row =>
                    $"  {row.Quantity} = {row.Value} {row.Where}{(row.IsDefault ? " (default)" : "")}"
                )
                .Prepend(string.Join(", ", Equations))
        );

    /// <summary>The two equations, with the terms that are in use.</summary>
    internal string[] Equations =>
        [
            Forces.IsSet ? "σ = −K(∇u − b)" : "σ = −K∇u",
            Reactions.IsSet ? "div σ + c u = f" : "div σ = f",
            .. IsAxisymmetric ? ["axisymmetric about x = 0"] : Array.Empty<string>(),
        ];

    /// <summary>A term that the papers' equations lack, if it has one.</summary>
    internal string? WiderTerm =>
        Reactions.Values.Any(c => !c.IsZero) ? "a reaction"
        : Forces.Values.Any(b => !b.IsZero) ? "a body force"
        : Contacts.Values.Any(r => !r.IsZero) ? "a contact resistance"
        : !PointSources.IsEmpty ? "a point source"
        : IsAxisymmetric ? "axisymmetry"
        : null;

    /// <summary>One row for each setting. A named part appears in quotes in its Where.</summary>
    internal IReadOnlyList<(string Quantity, string Where, string Value, bool IsDefault)> Describe()
    {
        static IEnumerable<(string, string, string, bool)> Rows<T>(
            ByPart<T> setting,
            Func<T, (string Quantity, string Value)> text,
            string preposition,
            string whole,
            string rest
        )
            where T : class
        {
            foreach (var (part, value) in setting.Named)
                yield return (
                    text(value).Quantity,
                    $"{preposition} \"{part}\"",
                    text(value).Value,
                    false
                );
            var (quantity, elsewhere) = text(setting.Elsewhere);
            yield return (
                quantity,
                setting.Named.IsEmpty ? whole : rest,
                elsewhere,
                setting.IsDefault
            );
        }

        return
        [
            .. Rows(Conductivities, k => ("K", k.Description), "in", "everywhere", "elsewhere"),
            .. Rows(Sources, f => ("f", f.Description), "in", "everywhere", "elsewhere"),
            .. PointSources.Select(source =>
                ("point source", $"at {source.Place}", Invariant($"{source.Rate:G6}"), false)
            ),
            .. Reactions.IsSet
                ? Rows(Reactions, c => ("c", c.Description), "in", "everywhere", "elsewhere")
                : [],
            .. Forces.IsSet
                ? Rows(Forces, b => ("b", b.Description), "in", "everywhere", "elsewhere")
                : [],
            .. Rows(Contacts, r => ("R", $"{r.Description} in R σ·n = [u]"), "on", "", "")
                .SkipLast(1),
            .. Rows(
                Conditions,
                condition => condition.Equation,
                "on",
                "on the whole boundary",
                "on the rest of the boundary"
            ),
        ];
    }

    /// <summary>
    /// What conducts, without what drives: K, contacts, inner walls and floating parts. The
    /// boundary is sealed.
    /// </summary>
    internal Problem Passive(Mesh mesh)
    {
        var passive = new Problem
        {
            Conductivities = Conductivities,
            Contacts = Contacts,
            IsAxisymmetric = IsAxisymmetric,
            DataQuadrature = DataQuadrature,
        }.WithNormalFlux(0);
        foreach (var (part, condition) in Conditions.Named)
        {
            if (condition is FloatingCondition)
                passive = passive.WithFloatingPotential(part);
            else if (
                condition is FluxCondition { ConstantOutflow: 0 }
                && InnerConditions.IsInner(mesh, part)
            )
                passive = passive.With(part, condition);
        }

        return passive;
    }

    private Problem With(PartName? region, ConductivityData conductivity) =>
        Changing("conductivity")
            .Copy(problem => problem.Conductivities = Conductivities.With(region, conductivity));

    private Problem With(PartName? region, ScalarData source) =>
        Changing("source").Copy(problem => problem.Sources = Sources.With(region, source));

    private Problem With(PartName? boundary, Condition condition) =>
        Copy(problem => problem.Conditions = Conditions.With(boundary, condition));

    private Problem Changing(string quantity) =>
        Exact is null
            ? this
            : throw new InvalidOperationException(
                $"The {quantity} of a manufactured problem cannot change, since its exact "
                    + "solution would no longer be one. "
                    + "Pass conductivity: to Problem.Manufactured, or start from new Problem()."
            );

    private Problem Copy(Action<Problem> change)
    {
        var copy = (Problem)MemberwiseClone();
        change(copy);
        return copy;
    }
}
