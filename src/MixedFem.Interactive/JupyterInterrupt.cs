using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace MixedFem.Interactive;

/// <summary>
/// Jupyter's interrupt button sends SIGINT, on which .NET Interactive ends. A further handler does
/// not prevent that, so the host's is taken out of the runtime's private table. If the table is
/// not as expected, nothing is changed.
/// </summary>
internal static class JupyterInterrupt
{
    private const int Sigint = 2;

    /// <summary>A registration ends when it is collected.</summary>
    private static PosixSignalRegistration? registration;

    public static bool IsOurs => registration is not null;

    public static void TakeOver()
    {
        // In a terminal, Ctrl+C must still end the host. On Windows, Jupyter sends no signal.
        if (OperatingSystem.IsWindows() || !Environment.GetCommandLineArgs().Contains("jupyter"))
            return;
        var field = typeof(PosixSignalRegistration).GetField(
            "s_registrations",
            BindingFlags.NonPublic | BindingFlags.Static
        );
        if (field?.GetValue(null) is not IDictionary handlers)
            return;
        lock (handlers)
        {
            if (IsOurs)
                return;
            handlers.Remove(Sigint);
            registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        }
    }

    private static void Interrupt(PosixSignalContext signal)
    {
        signal.Cancel = true;
        RunningCell.Interrupt();
    }
}
