using Markdig;
using Markdig.Syntax;
using MixedFem.Tests;

namespace MixedFem.Interactive.Tests;

public class DocumentationTests
{
    public static TheoryData<string> PagesWithCode =>
        [.. Pages().Where(page => Blocks(page).Any())];

    /// <summary>
    /// The blocks of a page run in order, like the cells of a notebook, in a folder that holds
    /// the motor's meshes.
    /// </summary>
    [SkippableTheory]
    [MemberData(nameof(PagesWithCode))]
    public async Task Every_csharp_block_runs(string page)
    {
        bool needsPetsc = Path.GetFileName(page) == "petsc.md";
        if (needsPetsc)
            Programs.RequirePetsc();
        string before = Environment.CurrentDirectory;
        var scratch = Directory.CreateTempSubdirectory("mixedfem-docs-");
        try
        {
            foreach (string name in new[] { "motor.msh", "motor-arcs.msh" })
                File.Copy(
                    Repository.File($"notebooks/{name}"),
                    Path.Combine(scratch.FullName, name)
                );
            Environment.CurrentDirectory = scratch.FullName;
            using var session = await Session.Start();
            if (needsPetsc)
                await session.Run($"#r \"{typeof(PetscSolver).Assembly.Location}\"");
            foreach (string block in Blocks(page))
                await session.Run(block);
        }
        finally
        {
            Environment.CurrentDirectory = before;
            scratch.Delete(recursive: true);
        }
    }

    private static IEnumerable<string> Pages() =>
        Directory
            .GetFiles(Repository.Root, "README.md")
            .Concat(Directory.GetFiles(Repository.File("docs"), "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<string> Blocks(string page) =>
        from block in Markdown
            .Parse(File.ReadAllText(Repository.File(page)))
            .Descendants<FencedCodeBlock>()
        where block.Info == "csharp"
        select string.Join(
            '\n',
            block
                .Lines.ToString()
                .Split('\n')
                .Where(line => !line.StartsWith("#r ", StringComparison.Ordinal))
        );
}
