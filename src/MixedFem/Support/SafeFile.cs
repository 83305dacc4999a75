namespace MixedFem.Support;

/// <summary>
/// Writes beside the target and then moves into place, so that a failed write keeps the old file.
/// </summary>
internal static class SafeFile
{
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string target = Path.GetFullPath(path);
        string folder = Path.GetDirectoryName(target) ?? target;
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException(
                $"Cannot write \"{path}\": the folder \"{folder}\" does not exist. Create it first."
            );
        }

        string draft = Path.Combine(folder, Path.GetRandomFileName());
        try
        {
            using (var stream = File.Create(draft))
                write(stream);
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>UTF-8 without a byte-order mark, with the same line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            write(writer);
        });
}
