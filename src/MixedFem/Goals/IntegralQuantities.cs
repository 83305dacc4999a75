using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>A quantity that is an integral over a region, or over the whole domain.</summary>
internal abstract class InRegion(string name, PartName? region)
    : Quantity(region is null ? name : $"{name} in \"{region}\"")
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        Cells(data.Mesh).Count > 0
            ? []
            : throw new ArgumentException($"\"{region}\" has no cells. Name another region.");

    protected IReadOnlyList<int> Cells(Mesh mesh) =>
        region is { } part ? mesh.CellsIn(part) : [.. Enumerable.Range(0, mesh.CellCount)];
}

/// <summary>The mean of w u + m·σ for constants w and m.</summary>
internal sealed class Mean(string name, PartName? region, double ofPotential, Vector ofFlux)
    : InRegion(name, region)
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        data.Mesh.Dimension == 3 || ofFlux.Z == 0
            ? base.CellsToRefine(data)
            : throw new ArgumentException(
                $"The {Name} has a z, and the mesh is 2D. Give the direction as (x, y)."
            );

    public override void AddTo(Functional functional, double factor)
    {
        var mesh = functional.Primal.Mesh;
        var cells = Cells(mesh);
        double weight = factor / AccurateSum([.. cells.Select(mesh.CellMeasure)]);
        foreach (int cell in cells)
            functional.AddInCell(cell, weight * ofPotential, -weight * ofFlux);
    }
}

/// <summary>∫ w u.</summary>
internal sealed class WeightedIntegral(ScalarData weight, PartName? region)
    : InRegion("weighted integral", region)
{
    public static void Add(
        Functional functional,
        int[] cells,
        double factor,
        Func<int, ScalarData> weightOf
    )
    {
        var integrals = functional.Primal.Integrals;
        var varying = cells.Where(cell => !weightOf(cell).IsConstant).ToHashSet();
        foreach (int cell in cells.Except(varying))
            functional.AddInCell(cell, factor * weightOf(cell).Constant);
        if (varying.Count == 0)
            return;
        functional.AddInCells(
            x => (factor * weightOf(x.Cell).At(x.Position, "weight"), default),
            x =>
                varying.Contains(x.Cell)
                    ? integrals.Gauss(integrals.Rules.InCell(x.Measure) + 2)
                    : Rule.None,
            isRough: true
        );
    }

    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        weight.Dimension == 0 || weight.Dimension == data.Mesh.Dimension
            ? base.CellsToRefine(data)
            : throw new ArgumentException(
                $"The weight is {weight.Description}, and the mesh is {data.Mesh.Dimension}D. Give it one argument for each axis."
            );

    public override void AddTo(Functional functional, double factor) =>
        Add(functional, [.. Cells(functional.Primal.Mesh)], factor, _ => weight);
}

/// <summary>By Green's formula the energy is ∫ f u − ∫ q u − ∫ g σ·n − ∫ a σ·n.</summary>
internal sealed class Energy() : Quantity("energy")
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) => [];

    public override void AddTo(Functional functional, double factor)
    {
        var data = functional.Primal.Data;
        WeightedIntegral.Add(
            functional,
            [.. Enumerable.Range(0, data.Mesh.CellCount)],
            factor,
            data.SourceOf
        );
        foreach (int facet in data.BoundaryFacets)
        {
            var condition = data.ConditionOf(facet);
            var normal = data.Mesh.FacetNormal(facet);
            if (condition.Potential is { } potential)
                functional.AddToFluxWeight(facet, -factor, potential);
            else if (condition.ConstantOutflow is not double outflow)
                functional.AddToPotentialWeight(
                    facet,
                    -factor,
                    ScalarData.Of(p => condition.OutflowAt(p, normal))
                );
            else if (outflow != 0)
                functional.AddToPotentialWeight(facet, -factor, ScalarData.Of(outflow));
        }
    }
}

/// <summary>∫ σ·n over a boundary part.</summary>
internal sealed class BoundaryFlux(PartName boundary) : Quantity($"flux through \"{boundary}\"")
{
    public override IEnumerable<int> CellsToRefine(ProblemData data)
    {
        data.Mesh.FacetsToLeaveThrough(boundary);
        return [];
    }

    public override void AddTo(Functional functional, double factor)
    {
        var one = ScalarData.Of(1);
        foreach (int facet in functional.Primal.Mesh.FacetsIn(boundary))
            functional.AddToFluxWeight(facet, factor, one);
    }
}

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
        var facets = mesh.FacetsIn(part);
        double weight = factor / AccurateSum([.. facets.Select(mesh.FacetMeasure)]);
        var one = ScalarData.Of(1);
        foreach (int facet in facets.Where(mesh.Topology.IsBoundary))
            functional.AddToPotentialWeight(facet, weight, one);
        var inner = facets
            .Where(facet => !mesh.Topology.IsBoundary(facet))
            .ToLookup(mesh.Topology.FirstCell);
        if (inner.Count > 0)
            AddFromOneSide(functional, inner, weight);
    }

    /// <summary>With the flux φ = (x − opposite vertex) / height, ∫_F u = ∫_T u div φ + φ·∇u.</summary>
    private static void AddFromOneSide(
        Functional functional,
        ILookup<int, int> facetsOfCell,
        double weight
    )
    {
        var mesh = functional.Primal.Mesh;
        var integrals = functional.Primal.Integrals;
        (double, Vector) Weights(CellPoint x)
        {
            double divergence = 0;
            Vector flux = default;
            foreach (int facet in facetsOfCell[x.Cell])
            {
                int opposite = mesh.VerticesOf(x.Cell).Except(mesh.VerticesOfFacet(facet)).Single();
                double share = weight * mesh.FacetMeasure(facet) / x.Measure;
                divergence += share;
                flux += share / mesh.Dimension * (x.Position - mesh.Vertex(opposite));
            }

            return (divergence, x.Resistivity * flux);
        }

        functional.AddInCells(Weights, x =>
            facetsOfCell.Contains(x.Cell)
                ? integrals.Gauss(integrals.Rules.InCell(x.Measure) + 1)
                : Rule.None
        );
    }
}
