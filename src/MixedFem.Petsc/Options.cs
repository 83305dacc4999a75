using System.Text.RegularExpressions;

namespace MixedFem.Petsc;

/// <summary>
/// A user's option string. PETSc passes over what it does not understand, so a slip would quietly
/// run another solver than was meant. Here it is an error.
/// </summary>
internal sealed partial class Options
{
    // PETSc asks for these only as it ends.
    private static readonly string[] AskedLast =
    [
        "citations",
        "get_total_flops",
        "log_view",
        "malloc_dump",
        "malloc_view",
        "memory_view",
        "mpidump",
        "objects_dump",
        "options_left",
        "options_view",
    ];

    private readonly string text;
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    public Options(string text)
    {
        this.text = text.ReplaceLineEndings(" ").Replace('\t', ' ');
        bool takesValue = false;
        foreach (string word in Words().Matches(this.text).Select(match => match.Value))
        {
            bool isName = word is ['-', var first, ..] && char.IsAsciiLetter(first);
            if (isName)
                names.Add(word[1..]);
            else if (!takesValue)
                throw Workers.Failure(
                    $"In PETSc's options, {word} is neither an option nor the value of one. "
                        + "Write them as in \"-ksp_type cg -ksp_monitor\"."
                );
            takesValue = isName;
        }
    }

    /// <summary>Whether the user's tolerance is to stand in place of the one asked for.</summary>
    public bool HasTolerance => names.Contains("ksp_rtol");

    /// <summary>
    /// The defaults, then PETSC_OPTIONS, then the user's. The last of a name counts.
    /// </summary>
    public string WithDefaults(HybridSystem system) =>
        string.Join(
            ' ',
            "-no_signal_handler", // The runtime has its own.
            "-options_left 0", // It would list the defaults that another solver does not use.
            "-ksp_type cg -ksp_atol 1e-300 -pc_type hypre",
            "-pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i",
            "-pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF",
            $"-pc_hypre_boomeramg_strong_threshold {(system.Mesh.Dimension == 3 ? "0.5" : "0.25")}",
            Environment.GetEnvironmentVariable("PETSC_OPTIONS"),
            text
        );

    /// <summary>Refuses an option that no worker has used by the end of a solve.</summary>
    public void RequireUsed(Outcome[] outcomes)
    {
        bool IsIn(string[] list, string name) => list.Contains(name, names.Comparer);
        string[] unused =
        [
            .. names
                .Where(name => outcomes.All(outcome => IsIn(outcome.UnusedOptions, name)))
                .Where(name => !IsIn(AskedLast, name))
                .Select(name => $"-{name}"),
        ];
        if (unused.Length > 0)
        {
            throw Workers.Failure(
                $"PETSc did not use {string.Join(", ", unused)}. Correct the spelling, or leave "
                    + "out what does not belong to the chosen solver. \"-help\" lists what does."
            );
        }
    }

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Words();
}
