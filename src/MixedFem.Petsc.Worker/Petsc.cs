using System.Runtime.InteropServices;

namespace MixedFem.Petsc.Worker;

/// <summary>
/// Loads PETSc, checks how it was built, and turns its error codes into messages.
/// </summary>
internal static unsafe partial class Petsc
{
    public const string Library = "petsc";

    private const string BuildCure =
        "Name a build with real double precision scalars and 32-bit integers, by library: or "
        + "PETSC_DIR. On Debian that is libpetsc-real-dev.";

    /// <summary>PETSC_COMM_WORLD.</summary>
    public static nint World { get; private set; }

    public static void Start(Settings settings)
    {
        var (handle, name) = Load(settings.Libraries);
        NativeLibrary.SetDllImportResolver(typeof(Petsc).Assembly, (library, _, _) =>
            library == Library ? handle : 0
        );
        if (!NativeLibrary.TryGetExport(handle, "PETSC_COMM_WORLD", out nint world))
            throw new WorkerException($"{name} is not PETSc. {BuildCure}");
        if (!NativeLibrary.TryGetExport(handle, "MPI_Ibarrier", out _))
            throw new WorkerException($"{name} was built without MPI. Name a build that has it.");

        // Only options that are there from the start can ask for a log or a trace.
        SetEnvironment("PETSC_OPTIONS", settings.Options, overwrite: 1);
        Check(PetscInitializeNoArguments());
        Check(PetscPushErrorHandler(NativeLibrary.GetExport(handle, "PetscReturnErrorHandler"), 0));
        RequireTypes(name);
        World = *(nint*)world;
    }

    public static void Check(int code)
    {
        if (code == 0)
            return;
        _ = PetscErrorMessage(code, out nint general, out nint specific);
        string cause = Marshal.PtrToStringUTF8(specific) is { Length: > 0 } details
            ? details.Trim()
            : $"{Marshal.PtrToStringUTF8(general)}";
        string cure = code switch
        {
            OutOfMemory => "Use more processes, on more machines.",
            IntegerOverflow => "Use more processes, so that each has fewer entries.",
            UnknownType or MissingFactor =>
                "Correct the options, or use a PETSc that was built with that package. "
                    + "Without hypre, try \"-pc_type gamg\".",
            _ => "Check the options.",
        };
        throw new WorkerException(Invariant($"PETSc's error {code}: {cause.TrimEnd('.')}. {cure}"));
    }

    /// <summary>The names, without their dash, of the options that nothing has asked for.</summary>
    public static string[] UnusedOptions()
    {
        Check(PetscOptionsLeftGet(0, out int count, out nint* names, out nint* values));
        var unused = new string[count];
        for (int i = 0; i < count; i++)
            unused[i] = Marshal.PtrToStringUTF8(names[i])!;
        Check(PetscOptionsLeftRestore(0, ref count, ref names, ref values));
        return unused;
    }

    private static (nint Handle, string Name) Load(string[] names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
                return (handle, name);
        }

        // The loader's own words say whether the file is missing, or something that it needs.
        string likeliest = Array.Find(names, File.Exists) ?? names[0];
        try
        {
            return (NativeLibrary.Load(likeliest), likeliest);
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            throw new WorkerException(
                $"PETSc's library could not be loaded on {Environment.MachineName}: "
                    + $"{failure.Message.Trim().Split('\n')[^1]}. Install it (on Debian, "
                    + "libpetsc-real-dev), set PETSC_DIR and PETSC_ARCH, or name it by library:."
            );
        }
    }

    private static void RequireTypes(string name)
    {
        Check(PetscDataTypeGetSize(IntegerType, out nuint bytes));
        if (bytes != sizeof(int))
            throw new WorkerException(
                Invariant($"{name} has {8 * bytes}-bit integers. {BuildCure}")
            );

        Check(PetscDataTypeFromString("scalar", out int scalar, out _));
        if (scalar != DoubleType)
        {
            string kind =
                scalar == ComplexType ? "complex scalars" : "scalars of another precision";
            throw new WorkerException($"{name} has {kind}. {BuildCure}");
        }
    }

    // .NET keeps its own copy of the environment, which native code does not see.
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetEnvironment(string name, string value, int overwrite);
}
