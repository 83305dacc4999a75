using MixedFem.Estimators;
using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>The mean of u on a boundary part or an interface.</summary>
internal sealed class MeanOnFacets(PartName part) : Quantity($"mean potential on \"{part}\"")
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        data.Mesh.FacetsIn(part).Any(facet => data.Area(facet) > 0)
            ? []
            : throw new ArgumentException(
                $"\"{part}\" has no facets, or is the axis, which has no area. Name another part."
            );

    public override void AddTo(Functional functional, double factor)
    {
        var mesh = functional.Primal.Mesh;
        var data = functional.Primal.Data;
        int[] facets = [.. mesh.FacetsIn(part).Where(facet => data.Area(facet) > 0)];
        double weight = factor / AccurateSum([.. facets.Select(data.Area)]);
        KnownParts.AddOnFacets(functional, weight, facets);
        var stretches = Stretches(functional, facets, weight);
        foreach (int facet in facets.Where(mesh.Topology.IsBoundary))
            functional.AddToPotentialWeight(facet, weight, stretches[facet]);
        var inner = facets
            .Where(facet => !mesh.Topology.IsBoundary(facet))
            .SelectMany(
                facet => Sides(functional.Primal.Data, facet),
                (facet, cell) => (facet, cell)
            )
            .ToLookup(side => side.cell, side => side.facet);
        if (inner.Count > 0)
            AddFromOneSide(functional, inner, weight, stretches);
    }

    /// <summary>
    /// The cells from which u is read. Across a contact it jumps, and each side counts half.
    /// </summary>
    private static int[] Sides(ProblemData data, int facet) =>
        data.Conditions.IsContact(facet)
            ? [.. data.Mesh.CellsOfFacet(facet)]
            : [data.Mesh.Topology.FirstCell(facet)];

    /// <summary>
    /// From a facet to its copy in a cell, which on a periodic side lies elsewhere.
    /// </summary>
    private static Vector Shift(Mesh mesh, int facet, int cell) =>
        mesh.Topology.FirstCell(facet) == cell ? default : mesh.Topology.ShiftAcross(facet);

    /// <summary>
    /// The stretch of each facet, projected on the normal flux's polynomials. What that leaves out
    /// is taken with s, and the trace inequality bounds what it makes of u − s.
    /// </summary>
    private static Dictionary<int, ScalarData> Stretches(
        Functional functional,
        int[] facets,
        double weight
    )
    {
        var primal = functional.Primal;
        var mesh = primal.Mesh;
        var stretches = facets.ToDictionary(
            facet => facet,
            primal.Data.DensityOnFacets(ScalarData.Of(1))
        );
        var tape = new Tape();
        var proof = new Proof(
            primal.Data,
            tape,
            [
                .. facets.Select(facet =>
                    stretches[facet].IsConstant
                        ? null
                        : new[] { Datum.Of("stretch", stretches[facet], tape) }
                ),
            ],
            index => Simplex.OfFacet(mesh, facets[index]),
            new(1e-15, functional.Degree + 2, _ => 0, n => 2 * n - 1 - functional.Degree)
        );
        var x = new CellPoint(primal.Data);
        foreach (
            var (index, facet) in facets.Index().Where(entry => !stretches[entry.Item].IsConstant)
        )
        {
            var side = Simplex.OfFacet(mesh, facet);
            var rule = proof.RuleOf(index)!;
            var exact = stretches[facet].Function!;
            var projection = FacetPolynomial.Projection(
                new(mesh, facet),
                primal.Element.Degree,
                side.Corners,
                rule,
                exact
            );
            int[] cells = Sides(primal.Data, facet);

            // Next to the axis no flux of finite energy carries a weight into the cell. All of it
            // is left out, with its mean.
            bool isLeftOut =
                !mesh.Topology.IsBoundary(facet)
                && cells.Any(cell => primal.Data.Revolution?.Touches(cell) == true);
            double mean = isLeftOut ? side.Measure * projection.Coefficients[0] : 0;
            if (isLeftOut)
                Array.Clear(projection.Coefficients);
            foreach (int cell in cells)
            {
                double share = weight / cells.Length;
                double square = 0;
                x.Enter(cell);
                for (int q = 0; q < rule.Count; q++)
                {
                    var place = side.Corners.At(rule.Points[q]);
                    x.MoveTo(place + Shift(mesh, facet, cell));
                    double rest = exact(place) - projection.At(place).Value;
                    functional.AddConstant(
                        share
                            * side.Measure
                            * rule.Weights[q]
                            * rest
                            * x.Value(primal.Conforming.Field)
                    );
                    square += side.Measure * rule.Weights[q] * rest * rest;
                }

                var miss = proof.MissOf(index);
                functional.Remainder[cell] +=
                    (isLeftOut ? 2 : 1)
                    * Math.Abs(share)
                    * DataTerms.TraceConstant(primal, cell, facet)
                    * (Math.Sqrt(square) + miss.Norm);
                functional.Doubt[cell] +=
                    Math.Abs(share) * miss.Integral * primal.Conforming.Field.Largest(cell);
                functional.Means[cell] += Math.Abs(share) * (mean + miss.Integral);
            }

            stretches[facet] = ScalarData.Of(projection.At) with
            {
                Constant = projection.Coefficients[0],
            };
        }

        return stretches;
    }

    /// <summary>
    /// With the flux φ = α (x − opposite vertex) / height, ∫_F α u = ∫_T u div φ + φ·(b − K⁻¹σ).
    /// </summary>
    private static void AddFromOneSide(
        Functional functional,
        ILookup<int, int> facetsOfCell,
        double weight,
        Dictionary<int, ScalarData> stretches
    )
    {
        var mesh = functional.Primal.Mesh.Straight;
        var integrals = functional.Primal.Integrals;
        var largest = new double[mesh.CellCount];
        (double Divergence, Vector Flux) Carrier(CellPoint x)
        {
            double divergence = 0;
            Vector flux = default;
            foreach (int facet in facetsOfCell[x.Cell])
            {
                int opposite = mesh.VerticesOf(x.Cell)
                    .Except(mesh.Topology.VerticesOfFacet(facet, x.Cell).ToArray())
                    .Single();
                double share =
                    weight
                    * mesh.FacetMeasure(facet)
                    / x.Measure
                    / Sides(functional.Primal.Data, facet).Length;
                var spoke = share / mesh.Dimension * (x.Position - mesh.Vertex(opposite));
                var (stretch, slope) = stretches[facet]
                    .WithGradient?.Invoke(x.Position - Shift(mesh, facet, x.Cell))
                    ?? (1, default);
                divergence += share * stretch + slope.Dot(spoke);
                flux += stretch * spoke;
            }

            largest[x.Cell] = Math.Max(largest[x.Cell], flux.Length);
            return (divergence, flux);
        }

        var proof = integrals.Proofs.Conductivity;
        var polynomial = integrals.Gauss(functional.Degree + 1);
        if (functional.Primal.Data.HasBodyForce)
            functional.AddConstant(
                integrals.OverCells(
                    1,
                    (x, values) => values[0] = Carrier(x).Flux.Dot(x.ProjectedForce),
                    x => facetsOfCell.Contains(x.Cell) ? polynomial : Rule.None
                )[0]
            );
        functional.AddInCells(
            x =>
                Carrier(x) is var (divergence, flux) ? (divergence, x.Resistivity * flux) : default,
            x => !facetsOfCell.Contains(x.Cell) ? Rule.None : proof.RuleOf(x.Cell) ?? polynomial
        );
        foreach (int cell in facetsOfCell.Select(facets => facets.Key))
        {
            // The rule is exact for the square of φ, so its points bound φ up to this factor.
            double size = Polynomials.Count(mesh.Dimension, functional.Degree - 1) * largest[cell];
            double missed = size * proof.MissOf(cell, 1).Integral;
            functional.Doubt[cell] +=
                missed * functional.Primal.Flux.Largest(cell)
                + size * (integrals.Proofs.Force?.Miss(cell) ?? 0);
            functional.Remainder[cell] +=
                size
                * proof.MissOf(cell, 1).Norm
                * Math.Sqrt(integrals.Proofs.Spectrum(cell).Upper);
        }
    }
}
