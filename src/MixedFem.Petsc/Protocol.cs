using System.Runtime.InteropServices;

namespace MixedFem.Petsc;

/// <summary>
/// What the caller and the workers both know. Data go through files in one folder, since launchers
/// pass on only a little input. For each step the caller writes every worker a request, and sends
/// the first worker a line. That one prints <see cref="Done"/> once all are, or any one prints
/// <see cref="Failed"/>.
/// <list type="bullet">
/// <item>
/// Step 0 asks for the set-up: the unknowns for each facet; the number of own facets, and for each
/// the counts of own and other facets in its row; the number of cells, and for each the count of
/// its facets, their numbers and its matrix.
/// </item>
/// <item>
/// A later step has a tolerance and a load. Its answer is an <see cref="Outcome"/> and a solution.
/// </item>
/// <item>A step without requests ends the work.</item>
/// </list>
/// </summary>
internal static class Protocol
{
    public const string Next = "next";
    public const string Stop = "stop";
    public const string Done = "mixedfem-worker: done";
    public const string Failed = "mixedfem-worker: failed: ";
    public const string FolderCure =
        "Give PetscSolver a folder: that has free space, and that every machine can write to.";

    private const int EntriesAtOnce = 1 << 20;

    public static string SettingsFile(string folder) => Path.Combine(folder, "settings");

    // No name is used twice, so a network file system has nothing stale to remember.
    public static string RequestFile(string folder, int step, int rank) =>
        Path.Combine(folder, Invariant($"request-{step}-{rank}"));

    public static string AnswerFile(string folder, int step, int rank) =>
        Path.Combine(folder, Invariant($"answer-{step}-{rank}"));

    /// <summary>Both sides try this, since either may be the last one alive.</summary>
    public static void Remove(string folder)
    {
        for (int attempt = 0; attempt < 5 && Directory.Exists(folder); attempt++)
        {
            try
            {
                Directory.Delete(folder, recursive: true);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                Thread.Sleep(50);
            }
        }
    }

    public static void WriteAll<T>(this BinaryWriter writer, ReadOnlySpan<T> entries)
        where T : unmanaged
    {
        while (!entries.IsEmpty)
        {
            int count = Math.Min(entries.Length, EntriesAtOnce);
            writer.Write(MemoryMarshal.AsBytes(entries[..count]));
            entries = entries[count..];
        }
    }

    public static void ReadAll<T>(this BinaryReader reader, Span<T> entries)
        where T : unmanaged
    {
        while (!entries.IsEmpty)
        {
            int count = Math.Min(entries.Length, EntriesAtOnce);
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(entries[..count]));
            entries = entries[count..];
        }
    }

    public static void WriteTexts(this BinaryWriter writer, string[] texts)
    {
        writer.Write(texts.Length);
        foreach (string text in texts)
            writer.Write(text);
    }

    public static string[] ReadTexts(this BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
}

/// <summary>
/// What a worker needs to start. It loads the first of the libraries that it can.
/// </summary>
internal sealed record Settings(int Processes, string Options, string[] Libraries)
{
    public static Settings Read(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        return new(reader.ReadInt32(), reader.ReadString(), reader.ReadTexts());
    }

    public void Write(string path)
    {
        using var writer = new BinaryWriter(File.Create(path));
        writer.Write(Processes);
        writer.Write(Options);
        writer.WriteTexts(Libraries);
    }
}

/// <summary>How a solve went on one worker.</summary>
internal sealed record Outcome(
    bool HasConverged,
    string Reason,
    int Iterations,
    long PeakBytes,
    string[] UnusedOptions
)
{
    public static Outcome Read(BinaryReader reader) =>
        new(
            reader.ReadBoolean(),
            reader.ReadString(),
            reader.ReadInt32(),
            reader.ReadInt64(),
            reader.ReadTexts()
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(HasConverged);
        writer.Write(Reason);
        writer.Write(Iterations);
        writer.Write(PeakBytes);
        writer.WriteTexts(UnusedOptions);
    }
}
