namespace MixedFem;

/// <summary>
/// A conductivity that depends on the direction: a symmetric 2 × 2 or 3 × 3 matrix.
/// </summary>
public readonly record struct SymmetricTensor
{
    /// <summary>A tensor in 2D.</summary>
    public SymmetricTensor(double xx, double xy, double yy)
        : this(2, xx, xy, 0, yy, 0, 0) { }

    /// <summary>A tensor in 3D.</summary>
    [MethodImpl(Jit.HotInline)]
    public SymmetricTensor(double xx, double xy, double xz, double yy, double yz, double zz)
        : this(3, xx, xy, xz, yy, yz, zz) { }

    [MethodImpl(Jit.HotInline)]
    private SymmetricTensor(
        int dimension,
        double xx,
        double xy,
        double xz,
        double yy,
        double yz,
        double zz
    )
    {
        Dimension = dimension;
        XX = xx;
        XY = xy;
        XZ = xz;
        YY = yy;
        YZ = yz;
        ZZ = zz;
    }

    /// <summary>The first diagonal entry.</summary>
    public double XX { get; }

    /// <summary>The entry that couples x and y.</summary>
    public double XY { get; }

    /// <summary>The entry that couples x and z.</summary>
    public double XZ { get; }

    /// <summary>The second diagonal entry.</summary>
    public double YY { get; }

    /// <summary>The entry that couples y and z.</summary>
    public double YZ { get; }

    /// <summary>The third diagonal entry.</summary>
    public double ZZ { get; }

    /// <summary>The inverse matrix.</summary>
    public SymmetricTensor Inverse
    {
        [MethodImpl(Jit.HotInline)]
        get => Dimension == 0 ? Isotropic(1 / XX) : InverseByFactors();
    }

    /// <summary>The smallest eigenvalue, λ.</summary>
    public double SmallestEigenvalue
    {
        [MethodImpl(Jit.HotInline)]
        get => Dimension == 0 ? XX : 1 / InverseByFactors().LargestEigenvalue;
    }

    /// <summary>The largest eigenvalue, Λ.</summary>
    public double LargestEigenvalue
    {
        get
        {
            if (Dimension < 3)
                return Dimension == 0 ? XX : (XX + YY) / 2 + double.Hypot((XX - YY) / 2, XY);

            // The trigonometric solution of the characteristic cubic, for the part without trace.
            double mean = (XX + YY + ZZ) / 3;
            var t = new SymmetricTensor(XX - mean, XY, XZ, YY - mean, YZ, ZZ - mean);
            double size = Math.Sqrt(t.Contract(t) / 6);
            if (size == 0)
                return mean;
            t = 1 / size * t;
            double determinant = new Vector(t.XX, t.XY, t.XZ)
                .Cross(new(t.XY, t.YY, t.YZ))
                .Dot(new(t.XZ, t.YZ, t.ZZ));
            return mean + 2 * size * Math.Cos(Math.Acos(Math.Clamp(determinant / 2, -1, 1)) / 3);
        }
    }

    /// <summary>2 or 3, or 0 for a multiple of the identity, which fits both.</summary>
    internal int Dimension { get; }

    internal bool IsPositiveDefinite
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            if (Dimension == 0)
                return XX is > 0 and < double.MaxValue / 3;
            var (_, _, _, second, third) = Factors();
            return double.IsFinite(XX + XY + XZ + YY + YZ + ZZ)
                && XX > 0
                && second > 0
                && (Dimension == 2 || third > 0);
        }
    }

    /// <summary>The tensor applied to a vector.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator *(in SymmetricTensor t, Vector v) =>
        new(
            t.XX * v.X + t.XY * v.Y + t.XZ * v.Z,
            t.XY * v.X + t.YY * v.Y + t.YZ * v.Z,
            t.XZ * v.X + t.YZ * v.Y + t.ZZ * v.Z
        );

    /// <summary>A multiple of the tensor.</summary>
    public static SymmetricTensor operator *(double factor, in SymmetricTensor t) =>
        new(
            t.Dimension,
            factor * t.XX,
            factor * t.XY,
            factor * t.XZ,
            factor * t.YY,
            factor * t.YZ,
            factor * t.ZZ
        );

    /// <summary>The number v · K v.</summary>
    [MethodImpl(Jit.HotInline)]
    public double Quadratic(Vector v) => v.Dot(this * v);

    /// <summary>The rows in brackets, or one number for a multiple of the identity.</summary>
    public override string ToString() =>
        Dimension switch
        {
            0 => Invariant($"{XX:G6}"),
            2 => Invariant($"[[{XX:G6}, {XY:G6}], [{XY:G6}, {YY:G6}]]"),
            _ => Invariant(
                $"[[{XX:G6}, {XY:G6}, {XZ:G6}], [{XY:G6}, {YY:G6}, {YZ:G6}], [{XZ:G6}, {YZ:G6}, {ZZ:G6}]]"
            ),
        };

    [MethodImpl(Jit.HotInline)]
    internal static SymmetricTensor Isotropic(double value) => new(0, value, 0, 0, value, 0, value);

    [MethodImpl(Jit.HotInline)]
    internal double Contract(in SymmetricTensor t) =>
        XX * t.XX + YY * t.YY + ZZ * t.ZZ + 2 * (XY * t.XY + XZ * t.XZ + YZ * t.YZ);

    /// <summary>The tensor's bilinear form on three vectors, times a factor.</summary>
    [MethodImpl(Jit.HotInline)]
    internal SymmetricTensor InBasis(in Vector a, in Vector b, in Vector c, double factor)
    {
        Vector ta = factor * (this * a);
        Vector tb = factor * (this * b);
        return new(ta.Dot(a), ta.Dot(b), ta.Dot(c), tb.Dot(b), tb.Dot(c), factor * Quadratic(c));
    }

    /// <summary>
    /// The factors L D Lᵀ neither overflow nor underflow where the determinant would.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private SymmetricTensor InverseByFactors()
    {
        var (a, b, c, second, third) = Factors();
        double p = 1 / XX;
        double q = 1 / second;
        double r = Dimension == 2 ? 0 : 1 / third;
        double e = a * c - b;
        return new(
            Dimension,
            p + a * a * q + e * e * r,
            -a * q - e * c * r,
            e * r,
            q + c * c * r,
            -c * r,
            r
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double L21, double L31, double L32, double Second, double Third) Factors()
    {
        double a = XY / XX;
        double b = XZ / XX;
        double second = YY - a * XY;
        double c = (YZ - a * XZ) / second;
        return (a, b, c, second, ZZ - b * XZ - c * c * second);
    }
}
