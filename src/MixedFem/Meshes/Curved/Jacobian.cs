namespace MixedFem.Meshes;

/// <summary>
/// The derivative of a map, by its columns. In 2D the third is the unit vector along z.
/// </summary>
internal readonly record struct Jacobian(Vector A, Vector B, Vector C)
{
    public double Determinant => A.Dot(B.Cross(C));

    /// <summary>J v.</summary>
    public Vector Push(Vector v) => v.X * A + v.Y * B + v.Z * C;

    /// <summary>J v / det J, which turns a flux on the chords into that on the shape.</summary>
    public Vector Piola(Vector v) => Push(v) / Determinant;

    /// <summary>Jᵀv, which turns a gradient on the shape into one on the chords.</summary>
    public Vector Pull(Vector v) => new(A.Dot(v), B.Dot(v), C.Dot(v));

    /// <summary>
    /// det J · J⁻ᵀn, which is as long as the stretch of a facet with the unit normal n.
    /// </summary>
    public Vector Normal(Vector n) => n.X * B.Cross(C) + n.Y * C.Cross(A) + n.Z * A.Cross(B);

    /// <summary>J⁻¹v.</summary>
    public Vector Solve(Vector v) =>
        new Vector(B.Cross(C).Dot(v), C.Cross(A).Dot(v), A.Cross(B).Dot(v)) / Determinant;
}
