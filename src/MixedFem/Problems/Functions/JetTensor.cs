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
        Value = new(xx.Value, xy.Value, yy.Value);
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
        Value = new(xx.Value, xy.Value, xz.Value, yy.Value, yz.Value, zz.Value);
    }

    internal JetTensor(Jet isotropic)
    {
        xx = yy = zz = isotropic;
        Value = SymmetricTensor.Isotropic(isotropic.Value);
    }

    private JetTensor(SymmetricTensor constant) => Value = constant;

    internal SymmetricTensor Value { get; }

    internal bool IsConstant =>
        xx.IsConstant
        && xy.IsConstant
        && xz.IsConstant
        && yy.IsConstant
        && yz.IsConstant
        && zz.IsConstant;

    internal Vector Divergence =>
        new(
            xx.Gradient.X + xy.Gradient.Y + xz.Gradient.Z,
            xy.Gradient.X + yy.Gradient.Y + yz.Gradient.Z,
            xz.Gradient.X + yz.Gradient.Y + zz.Gradient.Z
        );

    /// <summary>A constant tensor.</summary>
    public static implicit operator JetTensor(SymmetricTensor constant) => new(constant);
}
