using MixedFem.Solvers;

namespace MixedFem.Petsc;

/// <summary>One system, spread over workers that keep their set-up until it is disposed.</summary>
internal sealed class DistributedSolver : IPreparedSolver
{
    private readonly HybridSystem system;
    private readonly Options options;
    private readonly Workers workers;
    private readonly Partition partition;
    private readonly CancellationToken token;

    public DistributedSolver(
        HybridSystem system,
        Options options,
        Workers workers,
        CancellationToken token
    )
    {
        this.system = system;
        this.options = options;
        this.workers = workers;
        this.token = token;
        try
        {
            partition = new(system, workers.Count, token);
            workers.Ask(WriteCells);
        }
        catch
        {
            workers.Dispose();
            throw;
        }
    }

    /// <summary>How the last solve went on each worker.</summary>
    public Outcome[] Outcomes { get; private set; } = [];

    public void Solve(double[] rightHandSide, double[] solution, double tolerance)
    {
        SolverArguments.Check(system.Size, rightHandSide, solution);
        int perFacet = system.UnknownsPerFacet;
        var outcomes = new Outcome[workers.Count];
        Array.Clear(solution);
        workers.Ask(
            (rank, request) =>
            {
                // PETSc takes −2 for "as it is", and nothing from 1 up.
                request.Write(options.HasTolerance ? -2 : Math.Clamp(tolerance, 1e-16, 0.5));
                foreach (int facet in partition.FacetsOf(rank))
                    request.WriteAll<double>(rightHandSide.AsSpan(facet * perFacet, perFacet));
            },
            (rank, answer) =>
            {
                outcomes[rank] = Outcome.Read(answer);
                foreach (int facet in partition.FacetsOf(rank))
                    answer.ReadAll(solution.AsSpan(facet * perFacet, perFacet));
            }
        );

        Outcomes = outcomes;
        if (!outcomes[0].HasConverged)
            throw Divergence(outcomes[0]);
        options.RequireUsed(outcomes);
    }

    public void Dispose() => workers.Dispose();

    private static SolverException Divergence(Outcome outcome)
    {
        string cure = outcome.Reason switch
        {
            "DIVERGED_ITS" => "Raise -ksp_max_it, or choose a stronger preconditioner.",
            "DIVERGED_PC_FAILED" or "DIVERGED_PCSETUP_FAILED" =>
                "The preconditioner met a zero pivot or ran out of memory: "
                    + "\"-ksp_error_if_not_converged\" says which. Choose another, "
                    + "or add processes.",
            _ => "Conjugate gradients need a symmetric positive definite preconditioner. "
                + "Choose another, or \"-ksp_type gmres\".",
        };
        return new(
            Invariant($"PETSc did not converge: {outcome.Reason} after {outcome.Iterations} ")
                + $"iterations. {cure}"
        );
    }

    private void WriteCells(int rank, BinaryWriter request)
    {
        request.Write(system.UnknownsPerFacet);
        request.Write(partition.FacetsOf(rank).Length);
        List<int> row = [];
        foreach (int facet in partition.FacetsOf(rank))
        {
            FindRow(facet, row);
            int own = 0;
            foreach (int other in row)
                own += partition.Owns(rank, other) ? 1 : 0;
            request.Write(own);
            request.Write(row.Count - own);
        }

        request.Write(partition.CellsOf(rank).Length);
        foreach (int cell in partition.CellsOf(rank))
        {
            token.ThrowIfCancellationRequested();
            var facets = system.Mesh.Topology.FacetsOf(cell);
            request.Write(facets.Length);
            foreach (int facet in facets)
                request.Write(partition.Numbers[facet]);
            request.WriteAll(system.CellMatrix(cell));
        }
    }

    /// <summary>The free facets that share a cell with this one.</summary>
    private void FindRow(int facet, List<int> row)
    {
        var topology = system.Mesh.Topology;
        row.Clear();
        foreach (int cell in topology.CellsOf(facet))
        {
            foreach (int other in topology.FacetsOf(cell))
            {
                if (partition.Numbers[other] >= 0 && !row.Contains(other))
                    row.Add(other);
            }
        }
    }
}
