using System.ComponentModel;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.Json;
using MixedFem.Benchmarks;
using MixedFem.Tests;

Loopback.ConfineMpi();
if (args is ["--measure", var workload, .. var threads])
{
    if (threads is [var count])
        Workloads.Confine(int.Parse(count, CultureInfo.InvariantCulture));
    Console.WriteLine(JsonSerializer.Serialize(Workloads.Run(workload)));
    return 0;
}

string python = Environment.GetEnvironmentVariable("FENICSX_PYTHON") ?? "/usr/bin/python3";
var launcher = new Launcher(repeats: args.Contains("--once") ? 1 : 3, python);
var rows = new Targets(launcher, withPeer: !args.Contains("--no-peer")).Rows;
string[] chosen = [.. args.Except(["--once", "--no-peer", "--iterations"])];
if (!chosen.All(rows.ContainsKey))
{
    Console.WriteLine(
        $"""
        Usage: dotnet run -c Release --project tests/MixedFem.Benchmarks -- [options] [rows]

          rows           Any of {string.Join(", ", rows.Keys)}. The default is all.
          --no-peer      Leave out FEniCSx, which runs under $FENICSX_PYTHON or /usr/bin/python3.
          --once         Take one process for each measurement, not the fastest of three.
          --iterations   Print the iteration counts of multigrid instead.
        """
    );
    return 2;
}

if (args.Contains("--iterations"))
{
    IterationCounts.Print();
    return 0;
}

try
{
    Console.WriteLine(
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}"
    );
    Console.WriteLine(
        $"{Environment.ProcessorCount} processors, {(Avx512F.IsSupported ? "with" : "without")} AVX-512\n"
    );
    Launcher.Settle();
    Verdict[] verdicts =
    [
        .. (chosen.Length > 0 ? chosen : [.. rows.Keys]).SelectMany(row => rows[row]()),
    ];
    Console.WriteLine(
        $"\n| What | Measured | Target | |\n|---|---|---|---|\n{string.Join<Verdict>('\n', verdicts)}"
    );
    return 0;
}
catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
{
    Console.Error.WriteLine(
        $"{exception.Message}\nWithout FEniCSx (Debian's python3-dolfinx), pass --no-peer. "
            + "The petsc row needs libpetsc-real3.18 and openmpi-bin. "
            + "Both need iproute2 and the right to make a network namespace (docs/petsc.md)."
    );
    return 1;
}
