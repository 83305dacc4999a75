using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Solvers;

/// <summary>
/// The first cell of some contacts. There it sees the multiplier plus a drop j, whose flux is H j.
/// That drop is eliminated with G = (H + S)⁻¹, where S is the block of the cell's matrix for those
/// facets. Adding R to the cell's mass matrix would be shorter, but is singular in double precision
/// for a large R.
/// </summary>
internal sealed class ContactCell
{
    private readonly int cell;
    private readonly int[] facets;
    private readonly int order;

    /// <summary>The contacts' unknowns among those of the cell.</summary>
    private readonly int[] places;
    private readonly Matrix<double> conductance;
    private readonly Matrix<double> compliance;

    /// <summary>Changes the cell's matrix in the system.</summary>
    public ContactCell(HybridSystem system, int cell, int[] facets, Func<int, double[]> matrixOf)
    {
        int n = system.UnknownsPerFacet;
        var matrices = Matrix<double>.Build;
        this.cell = cell;
        this.facets = facets;
        order = system.CellOrder(cell);
        places =
        [
            .. facets.SelectMany(facet =>
                Enumerable.Range(n * system.Mesh.Topology.FacetsOf(cell).IndexOf(facet), n)
            ),
        ];
        conductance = facets
            .Select(facet => matrices.Dense(n, n, matrixOf(facet)))
            .Aggregate((a, b) => a.DiagonalStack(b));
        var matrix = matrices.Dense(order, order, system.CellMatrix(cell).ToArray());
        var rows = matrices.Dense(places.Length, order, (i, j) => matrix[places[i], j]);
        compliance = (
            conductance + matrices.Dense(places.Length, places.Length, (i, j) => rows[i, places[j]])
        ).Inverse();
        matrix -= rows.TransposeThisAndMultiply(compliance * rows);

        // The contacts' own rows would cancel there.
        foreach (var (i, j, entry) in (conductance * compliance * rows).EnumerateIndexed())
            matrix[places[i], j] = matrix[j, places[i]] = entry;
        ((matrix + matrix.Transpose()) / 2).ToRowMajorArray().CopyTo(system.WritableMatrix(cell));
    }

    public Vector<double> NewDrops() => Vector<double>.Build.Dense(places.Length);

    /// <summary>Changes the drops until they carry what the cell lets out.</summary>
    public void Settle(CondensedCells cells, CellStates states, Vector<double> drops)
    {
        var outflows = Vector<double>.Build.DenseOfEnumerable(
            facets.SelectMany(facet => states.Outflow(facet, isFirst: true).ToArray())
        );
        var change = compliance * (outflows - conductance * drops);
        drops.Add(change, drops);
        var multipliers = new double[order];
        foreach (var (i, place) in places.Index())
            multipliers[place] = change[i];
        cells.Add(cell, multipliers, states);
    }
}
