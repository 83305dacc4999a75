namespace MixedFem.Meshes;

/// <summary>The cell of the lattice that a periodic mesh repeats on.</summary>
internal static class UnitCell
{
    private const double Rounding = 1e-9;

    /// <summary>Its area or volume, holes included.</summary>
    /// <exception cref="ArgumentException">The mesh does not repeat in all directions.</exception>
    public static double MeasureOf(Mesh mesh)
    {
        Vector[] shifts = [.. mesh.Periods.Select(period => period.Shift)];
        double[] spanned =
        [
            .. from a in shifts
            from b in shifts
            from c in mesh.Dimension == 2 ? [new(0, 0, 1)] : shifts
            let measure = Math.Abs(a.Cross(b).Dot(c))
            where measure > Rounding * a.Length * b.Length * c.Length
            select measure,
        ];
        if (spanned is [])
        {
            var pairs = mesh.Periods.Select(period => $"\"{period.First}\" to \"{period.Second}\"");
            string glued = shifts is [] ? "no sides" : $"only {string.Join(" and ", pairs)}";
            throw new ArgumentException(
                $"A unit cell repeats in {mesh.Dimension} directions, and this mesh glues {glued}. "
                    + "Call WithPeriodicity(first, second) on the Domain or the Mesh, "
                    + "for each pair of opposite sides.",
                nameof(mesh)
            );
        }

        double cell = spanned.Min();
        bool isLattice = spanned.All(measure =>
            Math.Abs(Math.IEEERemainder(measure, cell)) <= Rounding * cell
        );
        return isLattice && (mesh.HasChordsForCurves || mesh.Measure <= (1 + Rounding) * cell)
            ? cell
            : throw new ArgumentException(
                $"Copies of the mesh that are shifted by {string.Join(" and ", shifts)} "
                    + "overlap, so it is no unit cell. "
                    + "Glue each side to the one that its neighbour lays against it.",
                nameof(mesh)
            );
    }
}
