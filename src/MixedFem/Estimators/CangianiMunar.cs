using MixedFem.Integrands;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// The estimator of Cangiani and Munar, section 5.2. Their flux is +K∇u, so signs differ from the
/// paper's. Their κ_h is the projection of K⁻¹ on the degree k. The paper's flux conditions are
/// zero; others add the term "flux data".
/// </summary>
internal sealed class CangianiMunar
{
    private readonly Solution solution;
    private readonly VectorField flux;

    /// <summary>The entries xx, xy and yy of κ_h, and Π(−K⁻¹σ̂), if K varies anywhere.</summary>
    private readonly (ScalarField[] Entries, VectorField Gradient)? projected;

    private CangianiMunar(Solution solution, VectorField flux)
    {
        this.solution = solution;
        this.flux = flux;
        ScalarField Entry(Func<SymmetricTensor, double> entry) =>
            Projection.Onto(
                new ScalarField("resistivity", solution.Mesh, solution.Element.Degree),
                solution,
                (x, values) => values[0] = entry(x.Resistivity)
            );
        if (solution.Data.HasVaryingConductivity)
        {
            ScalarField[] entries = [Entry(t => t.XX), Entry(t => t.XY), Entry(t => t.YY)];
            projected = (entries, Projection.ImpliedGradient(solution, solution.Element.Degree));
        }
    }

    /// <summary>Θ of Theorem 5.11.</summary>
    public static Estimate Postprocessed(Solution solution, string name) =>
        new(
            solution,
            name,
            new CangianiMunar(solution, solution.PostprocessedFlux).Terms(),
            ErrorNorm.CangianiMunar,
            Estimate.UnknownConstant
        );

    /// <summary>Remark 5.5. Without the postprocessing there is no Λ.</summary>
    public static Estimate Projected(Solution solution, string name) =>
        new(
            solution,
            name,
            [
                .. new CangianiMunar(solution, solution.Flux)
                    .Terms()
                    .Where(term => term.Name != "Lambda"),
            ],
            ErrorNorm.Total,
            Estimate.UnknownConstant
        );

    private EstimateTerm[] Terms()
    {
        double[][] cells = solution.Integrals.OverCells(7, InCell);
        int points = solution.Element.Degree * (projected is null ? 1 : 2) + 2;
        double[][] facets =
        [
            .. solution
                .Integrals.OverFacets(4, OnFacet, fewestPointsPerAxis: points)
                .Select(term => Integrals.ToCells(solution.Mesh, term, innerShare: 1)),
        ];
        return
        [
            EstimateTerm.Of("Phi", cells[0]),
            EstimateTerm.Of("Upsilon", cells[1]),
            Numbered("Psi", solution.Fields.Stabilisation, cells[2]),
            Numbered("Lambda", cells[3], cells[4]),
            Numbered("eta", cells[5], facets[0]),
            Numbered("theta", cells[6], facets[1], facets[2]),
            EstimateTerm.Of("flux data", facets[3]),
            .. RobinTerm.OfResiduals(solution, ImpliedGradient),
        ];
    }

    private static EstimateTerm Numbered(string name, params double[][] parts) =>
        EstimateTerm.Sum(
            name,
            [.. parts.Select((squares, i) => EstimateTerm.Of(Invariant($"{name}{i + 1}"), squares))]
        );

    private void InCell(CellPoint x, Span<double> terms)
    {
        Vector value = x.Value(flux);
        Vector projection = x.Value(solution.Flux);
        Vector ofX = x.Gradient(flux, 0);
        Vector ofY = x.Gradient(flux, 1);
        var kappa = Kappa(x);
        double divergence = x.Value(solution.Divergence);
        double rotation = kappa.XY * (ofX.X - ofY.Y) + kappa.YY * ofY.X - kappa.XX * ofX.Y;
        if (!x.Material.IsConstant && projected is var (entries, gradient))
        {
            Vector xx = x.Gradient(entries[0]);
            Vector xy = x.Gradient(entries[1]);
            Vector yy = x.Gradient(entries[2]);
            var resistivity = x.Resistivity;
            rotation += (xy.X - xx.Y) * value.X + (yy.X - xy.Y) * value.Y;
            terms[1] = (resistivity * value - kappa * value).LengthSquared;
            terms[2] = (
                Residuals.ImpliedGradient(resistivity, projection) - x.Value(gradient)
            ).LengthSquared;
        }

        terms[0] = Square(solution.Residuals.Balance(x));
        terms[3] = (projection - value).LengthSquared;
        terms[4] = Square(divergence - ofX.X - ofY.Y);
        terms[5] =
            Square(x.Diameter)
            * (
                Residuals.ImpliedGradient(kappa, value) - x.Gradient(solution.Potential)
            ).LengthSquared;
        terms[6] = Square(x.Diameter * rotation);
    }

    private void OnFacet(FacetPoint e, Span<double> terms)
    {
        if (e.IsInterior)
        {
            var jump = ImpliedGradient(e.Inside) - ImpliedGradient(e.Outside);
            terms[1] = e.Diameter * e.Tangential(jump).LengthSquared;
        }
        else if (e.IsDirichlet)
        {
            terms[0] = e.Diameter * Square(solution.Residuals.Jump(e, solution.Potential));
            terms[2] =
                e.Diameter
                * (e.Tangential(ImpliedGradient(e.Inside)) - e.DirichletGradient).LengthSquared;
        }
        else
        {
            terms[3] = e.Diameter * Square(solution.Residuals.Outflow(e));
        }
    }

    private Vector ImpliedGradient(CellPoint x) =>
        Residuals.ImpliedGradient(Kappa(x), x.Value(flux));

    private SymmetricTensor Kappa(CellPoint x) =>
        !x.Material.IsConstant && projected is var (entries, _)
            ? new(x.Value(entries[0]), x.Value(entries[1]), x.Value(entries[2]))
            : x.Resistivity;
}
