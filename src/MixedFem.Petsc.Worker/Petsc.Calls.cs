using System.Runtime.InteropServices;

namespace MixedFem.Petsc.Worker;

// PETSc's own declarations, where PetscInt is int and PetscScalar is double.
internal static unsafe partial class Petsc
{
    public const int Determine = -1; // PETSC_DETERMINE
    public const int Unchanged = -2; // PETSC_DEFAULT, and from 3.22 PETSC_CURRENT
    public const int AddValues = 2; // ADD_VALUES
    public const int FinalAssembly = 0; // MAT_FINAL_ASSEMBLY
    public const int PositiveDefinite = 15; // MAT_SPD

    private const int DoubleType = 1; // PETSC_DOUBLE
    private const int ComplexType = 2; // PETSC_COMPLEX
    private const int IntegerType = 16; // PETSC_INT
    private const int OutOfMemory = 55; // PETSC_ERR_MEM
    private const int IntegerOverflow = 84; // PETSC_ERR_INT_OVERFLOW
    private const int UnknownType = 86; // PETSC_ERR_ARG_UNKNOWN_TYPE
    private const int MissingFactor = 92; // PETSC_ERR_MISSING_FACTOR

    // petscsys.h, petscerror.h and petscoptions.h
    [LibraryImport(Library)]
    public static partial int PetscFinalize();

    [LibraryImport(Library)]
    private static partial int PetscInitializeNoArguments();

    [LibraryImport(Library)]
    private static partial int PetscPushErrorHandler(nint handler, nint context);

    [LibraryImport(Library)]
    private static partial int PetscErrorMessage(int code, out nint text, out nint specific);

    [LibraryImport(Library)]
    private static partial int PetscDataTypeGetSize(int type, out nuint size);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int PetscDataTypeFromString(string name, out int type, out int found);

    [LibraryImport(Library)]
    private static partial int PetscOptionsLeftGet(
        nint options,
        out int count,
        out nint* names,
        out nint* values
    );

    [LibraryImport(Library)]
    private static partial int PetscOptionsLeftRestore(
        nint options,
        ref int count,
        ref nint* names,
        ref nint* values
    );

    // petscmat.h
    [LibraryImport(Library)]
    public static partial int MatCreate(nint communicator, out nint matrix);

    [LibraryImport(Library)]
    public static partial int MatSetSizes(
        nint matrix,
        int rows,
        int columns,
        int allRows,
        int allColumns
    );

    [LibraryImport(Library)]
    public static partial int MatSetBlockSize(nint matrix, int size);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int MatSetType(nint matrix, string type);

    [LibraryImport(Library)]
    public static partial int MatSetFromOptions(nint matrix);

    [LibraryImport(Library)]
    public static partial int MatXAIJSetPreallocation(
        nint matrix,
        int blockSize,
        int[] own,
        int[] others,
        int[] ownUpper,
        int[] othersUpper
    );

    [LibraryImport(Library)]
    public static partial int MatSetOption(nint matrix, int option, int flag);

    [LibraryImport(Library)]
    public static partial int MatSetValuesBlocked(
        nint matrix,
        int rowCount,
        ReadOnlySpan<int> rows,
        int columnCount,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        int mode
    );

    [LibraryImport(Library)]
    public static partial int MatAssemblyBegin(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatAssemblyEnd(nint matrix, int type);

    [LibraryImport(Library)]
    public static partial int MatCreateVecs(nint matrix, out nint right, out nint left);

    [LibraryImport(Library)]
    public static partial int MatDestroy(ref nint matrix);

    // petscvec.h
    [LibraryImport(Library)]
    public static partial int VecGetArray(nint vector, out double* entries);

    [LibraryImport(Library)]
    public static partial int VecRestoreArray(nint vector, ref double* entries);

    [LibraryImport(Library)]
    public static partial int VecDestroy(ref nint vector);

    // petscksp.h
    [LibraryImport(Library)]
    public static partial int KSPCreate(nint communicator, out nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetOperators(nint solver, nint matrix, nint preconditioned);

    [LibraryImport(Library)]
    public static partial int KSPSetFromOptions(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetUp(nint solver);

    [LibraryImport(Library)]
    public static partial int KSPSetTolerances(
        nint solver,
        double relative,
        double absolute,
        double divergence,
        int iterations
    );

    [LibraryImport(Library)]
    public static partial int KSPSolve(nint solver, nint load, nint solution);

    [LibraryImport(Library)]
    public static partial int KSPGetConvergedReason(nint solver, out int reason);

    [LibraryImport(Library)]
    public static partial int KSPGetConvergedReasonString(nint solver, out nint reason);

    [LibraryImport(Library)]
    public static partial int KSPGetIterationNumber(nint solver, out int iterations);

    [LibraryImport(Library)]
    public static partial int KSPDestroy(ref nint solver);
}
