using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using MixedFem.Tests;

// Kernels share the console, the formatters and the current folder.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace MixedFem.Interactive.Tests;

/// <summary>
/// A C# kernel in this process, as it is after <c>#r "nuget: MixedFem.Interactive"</c>.
/// </summary>
internal sealed class Session : IDisposable
{
    public CompositeKernel Kernel { get; } = [new CSharpKernel().UseKernelHelpers()];

    public static async Task<Session> Start()
    {
        var session = new Session();
        string script = await File.ReadAllTextAsync(
            Repository.File("src/MixedFem.Interactive/extension.dib")
        );
        await session.Run(script);
        return session;
    }

    /// <summary>The events of a cell that must succeed.</summary>
    public async Task<IReadOnlyList<KernelEvent>> Run(string code)
    {
        var events = await Submit(code);
        if (events.OfType<CommandFailed>().FirstOrDefault() is { } failure)
            Assert.Fail($"{failure.Message}\n\nin the cell\n\n{code}");
        return events;
    }

    public async Task<IReadOnlyList<KernelEvent>> Submit(string code) =>
        (await Kernel.SendAsync(new SubmitCode(code))).Events;

    /// <summary>The value that ends a cell, by MIME type.</summary>
    public async Task<Dictionary<string, string>> Show(string code) =>
        (await Run(code))
            .OfType<ReturnValueProduced>()
            .Single()
            .FormattedValues.ToDictionary(form => form.MimeType, form => form.Value);

    public void Dispose() => Kernel.Dispose();
}
