// Packs the libraries into feed/, runs notebooks against those packages, and writes their pages to
// artifacts/. From any folder of the checkout: dotnet run notebooks/run.cs -- --help
#:project Runner/Runner.csproj
#:property PublishAot=false

using MixedFem.Runner;

const string Usage = """
    Usage: dotnet run notebooks/run.cs -- [options] [notebooks]

      (nothing)     Run the first notebook.
      notebooks     Run these: paths, or names in notebooks/ such as first-steps.
      --all         Run every notebook in notebooks/.
      --nbconvert   Run them under Jupyter's nbconvert instead of dotnet-repl.
      --save        Write the cleaned outputs back into each notebook that passed.
      --pdf         Also print each page to a PDF, with Chromium, Chrome or Edge.
      --supplement  Make a folder with each notebook, its data and its packages, to hand over.
      --jupyter     Install a Jupyter kernel that finds the packages.
      --pack        Only bring the packages in feed/ up to date.
    """;

var options = args.Where(argument => argument.StartsWith('-')).ToHashSet();
if (options.Overlaps(["--help", "-h"]))
{
    Console.WriteLine(Usage);
    return 0;
}

try
{
    string[] known =
    [
        "--all",
        "--nbconvert",
        "--save",
        "--pdf",
        "--supplement",
        "--jupyter",
        "--pack",
    ];
    if (options.Except(known).FirstOrDefault() is { } unknown)
        throw new RunnerException($"There is no option {unknown}.\n\n{Usage}");
    if (options.Contains("--supplement") && options.Overlaps(["--save", "--nbconvert"]))
        throw new RunnerException(
            "--supplement runs and saves its own copy. Leave out --save and --nbconvert."
        );
    var pdf = !options.Contains("--pdf")
        ? null
        : Pdf.Find()
            ?? throw new RunnerException(
                "--pdf needs Chromium, Chrome or Edge. Install one, or set "
                    + "MIXEDFEM_BROWSER to its path."
            );

    var checkout = new Checkout(
        Path.GetDirectoryName((string)AppContext.GetData("EntryPointFileDirectoryPath")!)!
    );
    var notebooks = args.Except(options).Select(checkout.FindNotebook).ToList();
    if (options.Contains("--all"))
        notebooks.AddRange(checkout.AllNotebooks());
    if (notebooks.Count == 0 && !options.Overlaps(["--jupyter", "--pack"]))
        notebooks.Add(checkout.FindNotebook("first-steps"));

    PackageFeed.Update(checkout);
    if (options.Contains("--jupyter"))
        KernelSpec.InstallForUser(checkout);
    if (notebooks.Count == 0)
        return 0;

    IHost host = options.Contains("--nbconvert")
        ? new NbconvertHost(checkout)
        : new ReplHost(checkout);
    bool save = options.Contains("--save");
    Func<string, bool> work = options.Contains("--supplement")
        ? new Supplement(checkout, pdf).Make
        : new NotebookRunner(host, checkout.Artifacts, save, pdf) { Root = checkout.Root }.Run;
    var verdicts = notebooks.Distinct().Select(work).ToList();
    Console.WriteLine(
        $"Notebooks: {verdicts.Count(passed => passed)} passed, "
            + $"{verdicts.Count(passed => !passed)} failed"
    );
    return verdicts.Contains(false) ? 1 : 0;
}
catch (RunnerException exception)
{
    Console.Error.WriteLine(exception.Message);
    return 2;
}
