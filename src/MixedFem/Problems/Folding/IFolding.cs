namespace MixedFem.Problems;

/// <summary>
/// A map or a weight that is folded into the data, so that the solver and the bound see a plain
/// problem on straight cells.
/// </summary>
internal interface IFolding
{
    /// <summary>g or a.</summary>
    ScalarData Value(ScalarData data);

    /// <summary>f, c, or a weight of u.</summary>
    ScalarData Density(ScalarData data);

    /// <summary>q or h, on the facet with this normal.</summary>
    ScalarData OnFacet(ScalarData data, Vector normal);
}
