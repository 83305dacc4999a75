using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MixedFem.Solvers;

namespace MixedFem.Solutions;

/// <summary>Assembles the global systems, which the solve itself never forms.</summary>
internal static class SystemExport
{
    public static LinearSystem Hybridised(Solution solution)
    {
        var data = solution.Data;
        using var hybrid = new HybridOperator(data, solution.Element, LinearSolver.Automatic);
        var load = BalancedLoad(solution);
        var system = hybrid.System;
        int perFacet = system.UnknownsPerFacet;
        var given = Given(data.DirichletFacets, facet => [.. load.PotentialOn(facet)]);
        var assembly = new Assembly(
            new HybridSolve(hybrid, load, levels: new double[hybrid.Pieces.Count]).RightHandSide(),
            given,
            system.Matrices.Length
        );
        for (int cell = 0; cell < solution.Mesh.CellCount; cell++)
        {
            int[] unknowns =
            [
                .. solution
                    .Mesh.FacetsOf(cell)
                    .SelectMany(facet => Enumerable.Range(facet * perFacet, perFacet)),
            ];
            assembly.Add(
                unknowns,
                Matrix<double>.Build.DenseOfRowMajor(
                    unknowns.Length,
                    unknowns.Length,
                    system.CellMatrix(cell).ToArray()
                )
            );
        }

        return assembly.ToSystem("hybridised system");
    }

    /// <summary>
    /// [A, −Bᵀ; −B, −M] (σ, u) = (∫ b·τ − ∫ g τ·n, −∫ f v). On a Robin facet or a contact A gains
    /// H⁻¹, and a stands for g.
    /// </summary>
    public static LinearSystem SaddlePoint(Solution solution)
    {
        var mesh = solution.Mesh;
        var element = solution.Element;
        var data = solution.Data;
        var load = BalancedLoad(solution);
        int perFacet = element.PerFacet(mesh.Dimension);
        int perCell = solution.Potential.Count;
        int firstPotential = solution.Unknowns - mesh.CellCount * perCell;
        double[] rightHandSide =
        [
            .. new double[firstPotential],
            .. load.Source.Select(moment => -moment),
        ];
        foreach (int facet in data.BoundaryFacets)
            Dense.AddScaled(
                rightHandSide.AsSpan(facet * perFacet, perFacet),
                -1,
                load.PotentialOn(facet)
            );

        double entries = Math.Pow(2.0 * solution.Unknowns / mesh.CellCount, 2) * mesh.CellCount;
        var given = Given(
            data.FacetsWith(condition => !condition.FixesLevel && !condition.FixesPotential),
            facet => [.. load.OutflowOn(facet)]
        );
        var assembly = new Assembly(rightHandSide, given, entries);
        var moments = new FacetMoments(data, element);
        foreach (
            int facet in data.Conditions.Where(data.ExchangeFacets, condition =>
                condition.FixesLevel
            )
        )
        {
            var inverse = Matrix<double>
                .Build.Dense(perFacet, perFacet, moments.Matrix(facet))
                .Inverse();
            assembly.Add(
                [.. Enumerable.Range(facet * perFacet, perFacet)],
                (inverse + inverse.Transpose()) / 2
            );
        }

        var space = element.NewSpace(solution.Data, solution.Integrals);
        var reactions = new CellReactions(data, solution.Integrals, element.PotentialDegree);
        var walker = solution.Integrals.NewWalker();
        Dictionary<int, Matrix<double>> bases = [];
        for (int cell = 0, nextInner = mesh.FacetCount * perFacet; cell < mesh.CellCount; cell++)
        {
            var facets = mesh.FacetsOf(cell);
            int size = element.SolenoidalCount(mesh.Dimension, facets.Count) + perCell;
            int inner = size - facets.Count * perFacet;
            var mass = new double[size * size];
            space.Assemble(cell, mass);
            if (!bases.TryGetValue(facets.Count, out var dual))
            {
                bases[facets.Count] = dual = DualBasis(
                    Matrix<double>.Build.DenseOfRowMajor(
                        size - inner,
                        size,
                        space.Traces(facets.Count)
                    )
                );
            }

            int[] ordered =
            [
                .. Enumerable.Range(0, facets.Count).Select(facet => facets[space.Position(facet)]),
            ];
            var basis = dual.MapIndexed(
                (_, j, value) =>
                    j < size - inner && mesh.CellsOfFacet(ordered[j / perFacet])[0] != cell
                        ? -value
                        : value
            );
            var divergence = -basis.SubMatrix(size - perCell, perCell, 0, size);
            var flux = basis.TransposeThisAndMultiply(
                Matrix<double>.Build.Dense(size, size, mass) * basis
            );
            int[] unknowns =
            [
                .. ordered.SelectMany(facet => Enumerable.Range(facet * perFacet, perFacet)),
                .. Enumerable.Range(nextInner, inner),
                .. Enumerable.Range(firstPotential + cell * perCell, perCell),
            ];
            assembly.Add(
                unknowns,
                ((flux + flux.Transpose()) / 2)
                    .Append(divergence.Transpose())
                    .Stack(divergence.Append(-reactions.Mass(cell, walker)))
            );
            if (data.BodyForce is { } force)
            {
                var work = new double[size];
                space.Force(cell, force, work);
                foreach (var (i, value) in (Vector<double>.Build.Dense(work) * basis).Index())
                    rightHandSide[unknowns[i]] += value;
            }

            nextInner += inner;
        }

        return assembly.ToSystem("saddle point system");
    }

    /// <summary>
    /// As columns: the fluxes with one facet moment each, and then those without a normal trace.
    /// </summary>
    private static Matrix<double> DualBasis(Matrix<double> traces)
    {
        int size = traces.ColumnCount;
        int inner = size - traces.RowCount;
        var bubbles =
            inner == 0
                ? null
                : traces.Transpose().QR(QRMethod.Full).Q.SubMatrix(0, size, traces.RowCount, inner);
        return (bubbles is null ? traces : traces.Stack(bubbles.Transpose())).Inverse();
    }

    private static Load BalancedLoad(Solution solution)
    {
        var load = new Load(solution.Data, solution.Element);
        solution.Pieces.Balance(load);
        return load;
    }

    /// <summary>The values of the unknowns on some facets.</summary>
    private static Dictionary<int, double> Given(int[] facets, Func<int, double[]> momentsOn)
    {
        Dictionary<int, double> given = [];
        foreach (int facet in facets)
        {
            double[] moments = momentsOn(facet);
            for (int j = 0; j < moments.Length; j++)
                given[facet * moments.Length + j] = moments[j];
        }

        return given;
    }

    /// <summary>
    /// Sums cell matrices. A given unknown gets a row of the identity, and its column moves to the
    /// right-hand side.
    /// </summary>
    private sealed class Assembly
    {
        private readonly Dictionary<long, double> entries = [];
        private readonly Dictionary<int, double> given;
        private readonly double[] rightHandSide;

        public Assembly(double[] rightHandSide, Dictionary<int, double> given, double entryCount)
        {
            MemoryBudget.Require(
                100 * entryCount,
                "This matrix",
                "Export the system of a coarser mesh."
            );
            this.rightHandSide = rightHandSide;
            this.given = given;
        }

        public void Add(int[] unknowns, Matrix<double> matrix)
        {
            foreach (var (i, j, value) in matrix.EnumerateIndexed())
            {
                if (given.TryGetValue(unknowns[j], out double known))
                    rightHandSide[unknowns[i]] -= value * known;
                else if (!given.ContainsKey(unknowns[i]) && value != 0)
                    entries[Key(unknowns[i], unknowns[j])] =
                        entries.GetValueOrDefault(Key(unknowns[i], unknowns[j])) + value;
            }
        }

        public LinearSystem ToSystem(string name)
        {
            foreach (var (unknown, value) in given)
            {
                entries[Key(unknown, unknown)] = 1;
                rightHandSide[unknown] = value;
            }
            int size = rightHandSide.Length;
            var triples = entries.Select(entry =>
                ((int)(entry.Key / size), (int)(entry.Key % size), entry.Value)
            );
            return new(
                name,
                Matrix<double>.Build.SparseOfIndexed(size, size, triples),
                Vector<double>.Build.Dense(rightHandSide)
            );
        }

        private long Key(int row, int column) => (long)row * rightHandSide.Length + column;
    }
}
