using MixedFem.Estimators;
using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>The mean of u on a boundary part or an interface.</summary>
internal sealed class MeanOnFacets(PartName part) : Quantity($"mean potential on \"{part}\"")
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        data.Mesh.FacetsIn(part).Count > 0
            ? []
            : throw new ArgumentException($"\"{part}\" has no facets. Name another part.");

    public override void AddTo(Functional functional, double factor)
    {
        var mesh = functional.Primal.Mesh;
        int[] facets = [.. mesh.FacetsIn(part)];
        double weight = factor / AccurateSum([.. facets.Select(mesh.FacetMeasure)]);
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

    /// <summary>The cells from which u is read. Across a contact it jumps, and each side counts half.</summary>
    private static int[] Sides(ProblemData data, int facet) =>
        data.Conditions.IsContact(facet)
            ? [.. data.Mesh.CellsOfFacet(facet)]
            : [data.Mesh.Topology.FirstCell(facet)];

    /// <summary>
    /// The stretch of each facet, projected on the normal flux's polynomials. What that leaves out is taken with s, and the trace
    /// inequality bounds what it makes of u − s.
    /// </summary>
    private static Dictionary<int, ScalarData> Stretches(
        Functional functional,
        int[] facets,
        double weight
    )
    {
        var primal = functional.Primal;
        var mesh = primal.Mesh;
        var one = ScalarData.Of(1);
        var stretches = facets.ToDictionary(
            facet => facet,
            facet =>
                mesh.MapOfFacet(facet) is { } map
                    ? new Folding(map, mesh.Dimension).OnFacet(
                        one,
                        mesh.Straight.FacetNormal(facet)
                    )
                    : one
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
            foreach (int cell in cells)
            {
                double share = weight / cells.Length;
                double square = 0;
                x.Enter(cell);
                for (int q = 0; q < rule.Count; q++)
                {
                    x.MoveTo(side.Corners.At(rule.Points[q]));
                    double rest = exact(x.Position) - projection.At(x.Position).Value;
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
                    Math.Abs(share)
                    * DataTerms.TraceConstant(primal, cell, facet)
                    * (Math.Sqrt(square) + miss.Norm);
                functional.Doubt[cell] +=
                    Math.Abs(share) * miss.Integral * primal.Conforming.Field.Largest(cell);
                functional.Means[cell] += Math.Abs(share) * miss.Integral;
            }

            stretches[facet] = ScalarData.Of(projection.At) with
            {
                Constant = projection.Coefficients[0],
            };
        }

        return stretches;
    }

    /// <summary>With the flux φ = α (x − opposite vertex) / height, ∫_F α u = ∫_T u div φ + φ·∇u.</summary>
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
        (double, Vector) Weights(CellPoint x)
        {
            double divergence = 0;
            Vector flux = default;
            foreach (int facet in facetsOfCell[x.Cell])
            {
                int opposite = mesh.VerticesOf(x.Cell).Except(mesh.VerticesOfFacet(facet)).Single();
                double share =
                    weight
                    * mesh.FacetMeasure(facet)
                    / x.Measure
                    / Sides(functional.Primal.Data, facet).Length;
                var spoke = share / mesh.Dimension * (x.Position - mesh.Vertex(opposite));
                var (stretch, slope) = stretches[facet].WithGradient?.Invoke(x.Position)
                    ?? (1, default);
                divergence += share * stretch + slope.Dot(spoke);
                flux += stretch * spoke;
            }

            largest[x.Cell] = Math.Max(largest[x.Cell], flux.Length);
            return (divergence, x.Resistivity * flux);
        }

        var proof = integrals.Proofs.Conductivity;
        functional.AddInCells(Weights, x =>
            !facetsOfCell.Contains(x.Cell)
                ? Rule.None
                : proof.RuleOf(x.Cell) ?? integrals.Gauss(functional.Degree + 1)
        );
        foreach (int cell in facetsOfCell.Select(facets => facets.Key))
        {
            // The rule is exact for the square of φ, so its points bound φ up to this factor.
            double size = Polynomials.Count(mesh.Dimension, functional.Degree - 1) * largest[cell];
            double missed = size * proof.MissOf(cell, 1).Integral;
            functional.Doubt[cell] += missed * functional.Primal.Flux.Largest(cell);
            functional.Remainder[cell] +=
                size
                * proof.MissOf(cell, 1).Norm
                * Math.Sqrt(integrals.Proofs.Spectrum(cell).Upper);
        }
    }
}
