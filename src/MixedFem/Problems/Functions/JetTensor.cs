namespace MixedFem;

/// <summary>
/// A symmetric tensor whose entries carry their derivatives, for a varying conductivity:
/// <c>(x, y) => new JetTensor(xx: 2 + x, xy: x * y, yy: 2 + y)</c>.
/// </summary>
public readonly struct JetTensor
{
    private readonly Jet xx;
    private readonly Jet xy;
    private readonly Jet xz;
    private readonly Jet yy;
    private readonly Jet yz;
    private readonly Jet zz;

    /// <summary>A tensor in 2D.</summary>
    public JetTensor(Jet xx, Jet xy, Jet yy)
    {
        this.xx = xx;
        this.xy = xy;
        this.yy = yy;
        Value = new(xx.Number, xy.Number, yy.Number);
    }

    /// <summary>A tensor in 3D.</summary>
    public JetTensor(Jet xx, Jet xy, Jet xz, Jet yy, Jet yz, Jet zz)
    {
        this.xx = xx;
        this.xy = xy;
        this.xz = xz;
        this.yy = yy;
        this.yz = yz;
        this.zz = zz;
        Value = new(xx.Number, xy.Number, xz.Number, yy.Number, yz.Number, zz.Number);
    }

    internal JetTensor(Jet isotropic)
    {
        xx = yy = zz = isotropic;
        Value = SymmetricTensor.Isotropic(isotropic.Number);
    }

    private JetTensor(SymmetricTensor constant)
        : this(constant.XX, constant.XY, constant.XZ, constant.YY, constant.YZ, constant.ZZ) =>
        Value = constant;

    internal SymmetricTensor Value { get; }

    /// <summary>The nine entries, row after row.</summary>
    internal Jet[] Entries => [xx, xy, xz, xy, yy, yz, xz, yz, zz];

    internal Vector Divergence =>
        new(
            xx.Gradient.X + xy.Gradient.Y + xz.Gradient.Z,
            xy.Gradient.X + yy.Gradient.Y + yz.Gradient.Z,
            xz.Gradient.X + yz.Gradient.Y + zz.Gradient.Z
        );

    /// <summary>A constant tensor.</summary>
    public static implicit operator JetTensor(SymmetricTensor constant) => new(constant);
}
