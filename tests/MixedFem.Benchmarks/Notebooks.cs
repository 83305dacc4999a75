using System.Text.Json;

namespace MixedFem.Benchmarks;

/// <summary>
/// The workloads in a notebook. The clock restarts at the end of the cell before the last, so the
/// time includes compiling the last cell, which must leave a <c>solution</c>.
/// </summary>
internal static class Notebooks
{
    private const string Sines =
        "var problem = Problem.Manufactured((x, y) => Sin(PI * x) * Sin(PI * y));\n";

    private const string Pipe = """
        var pipe = new Domain(Outline.Circle((0, 0), 0.10, "outside"), "foam")
            .WithHole(Outline.Circle((0.02, 0), 0.04, "inside"))
            .Triangulate(size: 0.05);
        var problem = new Problem()
            .WithConductivity(0.035)
            .WithDirichlet("inside", 90)
            .WithRobin("outside", coefficient: 8, ambient: 20);
        var answer = problem.Enclose(pipe, Goal.FluxThrough("outside"), relativeTolerance: 1e-8);
        var solution = answer.Run.Solution;
        answer.Display();
        """;

    public static readonly string[] Readme = [Pipe + "\nclock.Restart();", Pipe];

    public static readonly string[] CaseA =
    [
        Sines + "problem.Solve(Mesh.UnitSquare(2), Element.RaviartThomas(0));\nclock.Restart();",
        "var solution = problem.Solve(Mesh.UnitSquare(512), Element.RaviartThomas(0));",
    ];

    public static readonly string[] FirstPicture =
    [
        Sines
            + "var solution = problem.Solve(Mesh.UnitSquare(8), Element.RaviartThomas(0));\nsolution.Display();",
    ];

    /// <summary>
    /// A notebook of these cells, which saves its <see cref="Measurement"/> in a file.
    /// </summary>
    public static string Write(string[] cells, string resultPath)
    {
        string[] sources =
        [
            "#r \"nuget: MixedFem.Interactive\"\nvar clock = System.Diagnostics.Stopwatch.StartNew();",
            .. cells[..^1],
            cells[^1] + "\nclock.Stop();",
            $$"""
                System.IO.File.WriteAllText({{JsonSerializer.Serialize(
                    resultPath
                )}}, System.Text.Json.JsonSerializer.Serialize(new
                {
                    Seconds = clock.Elapsed.TotalSeconds, Phases = new { }, solution.Unknowns, Remark = "dotnet-repl",
                    PeakBytes = System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64, Figure = solution.Problem.HasExactSolution ? solution.Errors.Flux : solution.Energy,
                }));
                """,
        ];
        return JsonSerializer.Serialize(
            new
            {
                nbformat = 4,
                nbformat_minor = 4,
                metadata = new
                {
                    kernelspec = new
                    {
                        name = ".net-csharp",
                        display_name = ".NET (C#)",
                        language = "C#",
                    },
                },
                cells = sources.Select(source => new
                {
                    cell_type = "code",
                    execution_count = (int?)null,
                    metadata = new { },
                    outputs = Array.Empty<object>(),
                    source = new[] { source },
                }),
            }
        );
    }
}
