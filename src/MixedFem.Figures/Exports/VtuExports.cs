namespace MixedFem;

/// <summary>
/// Results as VTU files for ParaView. Each cell has its own copies of its vertices, so fields keep
/// their jumps. A curved cell is a Lagrange cell, with values at all its nodes. A failed write
/// keeps the old file.
/// </summary>
public static class VtuExports
{
    /// <summary>
    /// Writes the mesh with its regions, and the potential, the flux and its divergence at each
    /// cell's vertices.
    /// </summary>
    /// <param name="solution">What to write.</param>
    /// <param name="path">A name that ends in .vtu.</param>
    /// <param name="fields">
    /// More fields on the same mesh, such as <c>solution.ContinuousPotential</c>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name does not end in .vtu, or a field is on another mesh or repeated.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteVtu(this Solution solution, string path, params Field[] fields)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Write(path, solution, fields, cellData: []);
    }

    /// <summary>
    /// Writes what the solution does, with each cell's indicator, its terms, and its true error
    /// where that is known.
    /// </summary>
    /// <param name="estimate">What to write.</param>
    /// <param name="path">A name that ends in .vtu.</param>
    /// <param name="fields">
    /// More fields on the same mesh, such as <c>solution.ContinuousPotential</c>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name does not end in .vtu, or a field is on another mesh or repeated.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteVtu(this Estimate estimate, string path, params Field[] fields)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        Write(
            path,
            estimate.Solution,
            fields,
            [
                new("indicator", [.. estimate.Indicators]),
                .. estimate.Terms.Select(term => new VtuData(
                    $"indicator: {term.Name}",
                    [.. term.Indicators]
                )),
                .. estimate.CellErrors is { } errors
                    ? [new("error", [.. errors])]
                    : Array.Empty<VtuData>(),
            ]
        );
    }

    private static void Write(string path, Solution solution, Field[] fields, VtuData[] cellData)
    {
        Files.ExtensionOf(path, "fields for ParaView", ".vtu");
        ArgumentNullException.ThrowIfNull(fields);
        Field[] all =
        [
            .. new Field[] { solution.Potential, solution.Flux, solution.Divergence }.Union(fields),
        ];
        if (all.Any(field => field?.Mesh.Topology != solution.Mesh.Topology))
            throw new ArgumentException(
                "A field is not on this solution's mesh. Write it with its own.",
                nameof(fields)
            );
        if (
            all.CountBy(field => field.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
        )
            throw new ArgumentException(
                $"Two fields are named \"{twice}\". Write each with its own solution.",
                nameof(fields)
            );
        var nodes = VtuNodes.Of(solution.Mesh);
        VtuWriter.Write(
            path,
            solution.Mesh,
            cellData,
            Array.ConvertAll(all, field => AtNodes(field, nodes)),
            unsharedPoints: true
        );
    }

    private static VtuData AtNodes(Field field, VtuNodes nodes)
    {
        int components = field is VectorField ? 3 : 1;
        var values = new double[components * nodes.Nodes.Length];
        Loops.For(field.Mesh.CellCount, (start, end) =>
        {
            for (int cell = start; cell < end; cell++)
            {
                for (int slot = nodes.Starts[cell]; slot < nodes.Starts[cell + 1]; slot++)
                {
                    var point = nodes.Lattice[nodes.Nodes[slot]];
                    if (field is ScalarField scalar)
                        values[slot] = scalar.At(point, cell);
                    else
                        (values[3 * slot], values[3 * slot + 1], values[3 * slot + 2]) = (
                            (VectorField)field
                        ).At(point, cell);
                }
            }
        });
        return new(field.Name, values, components);
    }
}
