using MathNet.Numerics.LinearAlgebra;

namespace MixedFem;

/// <summary>
/// Linear systems in the Matrix Market format, which SciPy, MATLAB, Julia and PETSc read.
/// </summary>
public static class MatrixMarket
{
    /// <summary>
    /// Writes every number so that it reads back exactly. A failed write keeps the old file.
    /// </summary>
    /// <param name="system">What to write.</param>
    /// <param name="matrixPath">Gets the matrix's nonzero entries, from both triangles.</param>
    /// <param name="rightHandSidePath">If given, gets the right-hand side as one column.</param>
    /// <exception cref="ArgumentException">The two paths are the same file.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteMatrixMarket(
        this LinearSystem system,
        string matrixPath,
        string? rightHandSidePath = null
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentException.ThrowIfNullOrWhiteSpace(matrixPath);
        if (
            rightHandSidePath is not null
            && Path.GetFullPath(rightHandSidePath) == Path.GetFullPath(matrixPath)
        )
            throw new ArgumentException(
                "The two paths are the same file. Give two names.",
                nameof(rightHandSidePath)
            );

        SafeFile.WriteText(matrixPath, file =>
        {
            var entries = system
                .Matrix.EnumerateIndexed(Zeros.AllowSkip)
                .Where(entry => entry.Item3 != 0);
            file.WriteLine("%%MatrixMarket matrix coordinate real general");
            file.WriteLine(
                Invariant($"{system.Matrix.RowCount} {system.Matrix.ColumnCount} {entries.Count()}")
            );
            foreach (var (row, column, value) in entries)
                file.WriteLine(Invariant($"{row + 1} {column + 1} {value}"));
            // Before the matrix takes its place, so that a bad second name leaves both old files.
            if (rightHandSidePath is not null)
                WriteColumn(rightHandSidePath, system.RightHandSide);
        });
    }

    private static void WriteColumn(string path, Vector<double> column) =>
        SafeFile.WriteText(path, file =>
        {
            file.WriteLine("%%MatrixMarket matrix array real general");
            file.WriteLine(Invariant($"{column.Count} 1"));
            foreach (double value in column)
                file.WriteLine(Invariant($"{value}"));
        });
}
