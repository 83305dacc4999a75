using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// Where the Dirichlet data jump: between two facets, or inside one function such as <c>x &lt; 0.5
/// ? 0 : 1</c>.
/// </summary>
internal sealed class JumpSearch
{
    private const int Levels = 40;

    private readonly ProblemData data;
    private readonly Tape tape = new();
    private readonly double noise;

    public JumpSearch(ProblemData data)
    {
        this.data = data;
        var mesh = data.Mesh;
        int[] facets = data.DirichletFacets;
        if (
            facets is []
            || facets.Select(data.ConditionOf).Distinct().ToArray() is [{ IsConstant: true }]
        )
            return;
        double[] values =
        [
            .. facets.SelectMany(mesh.VerticesOfFacet, (facet, vertex) =>
                Value(facet, mesh.Vertex(vertex))
            ),
            .. facets.SelectMany(facet =>
                Rule.Gauss(mesh.Dimension - 1, 3)
                    .Points.Select(p => Value(facet, Simplex.OfFacet(mesh, facet).Corners.At(p)))
            ),
        ];
        noise =
            (1e-12 + mesh.RoundingOfPlace) * (values.Max() - values.Min())
            + 1e-14 * values.Max(Math.Abs);
        foreach (
            var around in facets
                .SelectMany(mesh.VerticesOfFacet, (facet, vertex) => (facet, vertex))
                .GroupBy(corner => corner.vertex, corner => corner.facet)
        )
            Compare([.. around], mesh.Vertex(around.Key));
        int atVertices = Found.Count;
        if (mesh.Dimension == 3)
            CompareAlongEdges();
        foreach (var (place, cell) in PeriodicData.DirichletJumps(data, noise))
            Found.Add((place, cell));
        Assumption = PeriodicData.DirichletAssumption(data);

        var formulas = facets
            .Select(facet => data.ConditionOf(facet).Potential!)
            .Distinct<ScalarData>(ReferenceEqualityComparer.Instance)
            .ToDictionary(
                g => g,
                g => g.On(tape),
                (IEqualityComparer<ScalarData>)ReferenceEqualityComparer.Instance
            );
        var site = new Site(tape, mesh, isClosed: true);
        foreach (int facet in facets.Where(facet => !data.ConditionOf(facet).IsConstant))
            Search(facet, site, formulas[data.ConditionOf(facet).Potential!]);
        InsideFacets = Found.Count > atVertices ? Found[atVertices].Place : null;
    }

    /// <summary>Each place with a cell that touches it.</summary>
    public List<(Point Place, int Cell)> Found { get; } = [];

    /// <summary>
    /// One of those that is not a mere difference at a vertex, where cells may only touch.
    /// </summary>
    public Point? InsideFacets { get; }

    /// <summary>What could be checked only by samples, if anything.</summary>
    public string? Assumption { get; private set; }

    private double Value(int facet, Point p) => data.ConditionOf(facet).PotentialAt(p);

    private void Compare(int[] facets, Point place)
    {
        double[] sides = Array.ConvertAll(facets, facet => Value(facet, place));
        if (sides.Max() - sides.Min() > noise)
            Found.AddRange(facets.Select(facet => (place, data.Mesh.Topology.FirstCell(facet))));
    }

    /// <summary>
    /// Where two functions meet, they are compared at the points of a rule that resolves both.
    /// </summary>
    private void CompareAlongEdges()
    {
        var mesh = data.Mesh;
        var seams = data
            .DirichletFacets.SelectMany(facet =>
                mesh.VerticesOfFacet(facet)
                    .Select(left =>
                        (facet, ends: mesh.VerticesOfFacet(facet).Except([left]).Order().ToArray())
                    )
            )
            .GroupBy(edge => (edge.ends[0], edge.ends[1]), edge => edge.facet)
            .Select(edge =>
                (
                    Ends: edge.Key,
                    IsShared: edge.Count() > 2,
                    Facets: edge.DistinctBy(facet => data.ConditionOf(facet).Potential)
                        .Take(2)
                        .ToArray()
                )
            )
            .Where(edge =>
                edge.Facets.Length == 2
                && edge.Facets.Any(facet => !data.ConditionOf(facet).IsConstant)
                && (edge.IsShared || AreLinked(edge.Facets, edge.Ends))
            )
            .ToArray();
        Simplex Edge(int item) =>
            Simplex.OfEdge(
                mesh,
                mesh.Topology.FirstCell(seams[item].Facets[0]),
                seams[item].Ends.Item1,
                seams[item].Ends.Item2
            );
        Datum[]?[] functions =
        [
            .. seams.Select(seam =>
                Array.ConvertAll(seam.Facets, facet =>
                    Datum.Of(DirichletCondition.Quantity, data.ConditionOf(facet).Potential!, tape)
                )
            ),
        ];
        var proof = new Proof(data, tape, functions, Edge, new(1e-10, 6, _ => 6, n => n - 1));
        for (int item = 0; item < seams.Length; item++)
        {
            int before = Found.Count;
            foreach (var p in proof.RuleOf(item)!.Points.TakeWhile(_ => Found.Count < before + 4))
                Compare(seams[item].Facets, Edge(item).Corners.At(p));
        }
    }

    /// <summary>
    /// Whether cells lead around an edge from one facet to another, past no contact.
    /// </summary>
    private bool AreLinked(int[] facets, (int, int) edge)
    {
        var mesh = data.Mesh;
        bool IsOpen(int facet) =>
            !data.Conditions.IsContact(facet)
            && mesh.CellsOfFacet(facet)
                .Any(cell =>
                    mesh.Topology.VerticesOfFacet(facet, cell).Contains(edge.Item1)
                    && mesh.Topology.VerticesOfFacet(facet, cell).Contains(edge.Item2)
                );
        return mesh.Fan([mesh.Topology.FirstCell(facets[0])], IsOpen)
            .Contains(mesh.Topology.FirstCell(facets[1]));
    }

    /// <summary>
    /// Follows the pieces on which the values spread most. At a jump that spread stays as the
    /// pieces shrink.
    /// </summary>
    private void Search(int facet, Site site, Formula? formula)
    {
        double Spread(Simplex piece)
        {
            if (formula is not { } known)
                return Bend(facet, piece);
            site.MoveTo(piece);
            return site.Of(known) is { MayJump: true } hull ? hull.Upper - hull.Lower : 0;
        }

        var whole = Simplex.OfFacet(data.Mesh, facet);
        int beam = formula is null ? 1 : 24;
        (Simplex Piece, double Spread)[] open = [(whole, Spread(whole))];
        double halfway = 0;
        for (
            int level = 0;
            level < Levels * whole.Dimension && open[0].Spread > noise && open[0].Piece.CanBeHalved;
            level++
        )
        {
            open =
            [
                .. open.SelectMany(entry => entry.Piece.Halves())
                    .Select(half => (half, Spread: Spread(half)))
                    .OrderByDescending(entry => entry.Spread),
            ];
            if (formula is not null && open.Length > beam && open[beam].Spread > noise)
                Assumption =
                    "The branches of the Dirichlet data meet without a jump. That was "
                    + "checked at some of the places where they meet.";
            open = open[..Math.Clamp(open.Count(entry => entry.Spread > noise), 1, beam)];
            halfway = level <= Levels * whole.Dimension / 2 ? open[0].Spread : halfway;
        }

        // At a singularity such as r^0.25 the spread falls too, if slowly. A hull may be wide where
        // the values meet.
        var g = data.ConditionOf(facet).Potential!.Function!;
        double Step(Simplex piece) =>
            Enumerable
                .Range(0, piece.Dimension + 1)
                .Select(i => g(piece.Corners[i]))
                .Append(g(piece.Centroid))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .ToArray()
                is var values
                ? values.Max() - values.Min()
                : 0;
        bool Jumps((Simplex Piece, double Spread) entry) =>
            double.IsFinite(entry.Spread)
                ? entry.Spread > Math.Max(noise, 0.3 * halfway)
                    && Step(entry.Piece) > Math.Max(noise, 1e-3 * entry.Spread)
                : Step(entry.Piece) > 1e9 * noise;
        if (open.Any(Jumps))
            Found.Add((open.First(Jumps).Piece.Corners[0], whole.Cell));
    }

    /// <summary>
    /// For plain code: how far the value at the centroid is from the mean of those at the corners.
    /// </summary>
    private double Bend(int facet, Simplex piece) =>
        Math.Abs(
            Enumerable.Range(0, piece.Dimension + 1).Average(i => Value(facet, piece.Corners[i]))
                - Value(facet, piece.Centroid)
        );
}
