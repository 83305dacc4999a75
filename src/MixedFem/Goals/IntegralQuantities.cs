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

/// <summary>The mean of m·σ for a constant m, or that of u if m is zero.</summary>
internal sealed class Mean(string name, PartName? region, Vector ofFlux) : InRegion(name, region)
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        data.Mesh.Dimension == 3 || ofFlux.Z == 0
            ? base.CellsToRefine(data)
            : throw new ArgumentException(
                $"The {Name} has a z, and the mesh is 2D. Give the direction as (x, y)."
            );

    public override void AddTo(Functional functional, double factor)
    {
        var data = functional.Primal.Data;
        var mesh = data.Mesh;
        var cells = Cells(mesh);
        double weight = factor / AccurateSum([.. cells.Select(data.Volume)]);
        if (ofFlux == default)
        {
            WeightedIntegral.Add(functional, weight, cells, ScalarData.Of(1));
            return;
        }

        var direction = VectorData.Of(ofFlux);
        var folded = cells.ToDictionary(
            cell => cell,
            cell =>
                mesh.MapOf(cell) is { } map
                    ? new Folding(map, mesh.Dimension).Gradient(direction)
                    : direction
        );
        for (int axis = 0; axis < mesh.Dimension; axis++)
            CellWeights.Add(
                functional,
                "weight",
                -weight,
                cell => folded.GetValueOrDefault(cell, VectorData.Zero)[axis],
                axis
            );
        KnownParts.AddFlux(functional, cells, weight * ofFlux);
    }
}

/// <summary>∫ w u.</summary>
internal sealed class WeightedIntegral(ScalarData weight, PartName? region)
    : InRegion("weighted integral", region)
{
    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        weight.Dimension == 0 || weight.Dimension == data.Mesh.Dimension
            ? base.CellsToRefine(data)
            : throw new ArgumentException(
                $"The weight is {weight.Description}, and the mesh is "
                    + $"{data.Mesh.Dimension}D. Give it one argument for each axis."
            );

    public override void AddTo(Functional functional, double factor) =>
        Add(functional, factor, Cells(functional.Primal.Mesh), weight);

    public static void Add(
        Functional functional,
        double factor,
        IReadOnlyList<int> cells,
        ScalarData weight
    )
    {
        var weights = cells.ToDictionary(cell => cell, functional.Primal.Data.Density(weight));
        CellWeights.Add(functional, "weight", factor, cell =>
            weights.GetValueOrDefault(cell, ScalarData.Zero)
        );
        KnownParts.AddPotential(functional, factor, cells, weight);
    }
}

/// <summary>By Green's formula the energy is ∫ f u + ∫ b·σ − ∫ q u − ∫ g σ·n − ∫ a σ·n.</summary>
internal sealed class Energy() : Quantity("energy")
{
    public static ArgumentException Infinite() =>
        new(
            "The energy of a point source is infinite. Ask for a flux or a potential, or "
                + "give the source a size: a small region, or a hole with a floating potential."
        );

    public override IEnumerable<int> CellsToRefine(ProblemData data) =>
        data.PointSources is [] ? [] : throw Infinite();

    public override void AddTo(Functional functional, double factor)
    {
        var data = functional.Primal.Data;
        CellWeights.Add(functional, "source", factor, data.SourceOf);
        for (int axis = 0; axis < data.Mesh.Dimension && data.HasBodyForce; axis++)
            CellWeights.Add(
                functional,
                "body force",
                -factor,
                cell => data.ForceOf(cell)[axis],
                axis
            );
        functional.DataFactor += Math.Abs(factor);
        foreach (int facet in data.BoundaryFacets)
        {
            var condition = data.ConditionOf(facet);
            var normal = data.Mesh.Straight.FacetNormal(facet);
            if (condition.Potential is { } potential && condition is not FloatingCondition)
                functional.AddToFluxWeight(facet, -factor, potential);
            else if (condition.ConstantOutflow is not double outflow)
                functional.AddToPotentialWeight(
                    facet,
                    -factor,
                    ScalarData.Of(p => condition.OutflowAt(p, normal)) with
                    {
                        Trace = condition.OutflowOn,
                    }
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
        if (data.Mesh.PeriodicSide(boundary) is null)
            data.Mesh.FacetsToLeaveThrough(boundary);
        return [];
    }

    public override void AddTo(Functional functional, double factor)
    {
        if (functional.Primal.Mesh.PeriodicSide(boundary) is not null)
        {
            new RegionFlux(boundary).AddTo(functional, factor);
            return;
        }
        var one = ScalarData.Of(1);
        foreach (int facet in functional.Primal.Mesh.FacetsIn(boundary))
            functional.AddToFluxWeight(facet, factor, one);
    }
}
