namespace MixedFem.Solutions;

/// <summary>
/// One term ∫ w (s − t)² of the distance that the continuous potential s minimises, or the same for
/// its jump.
/// </summary>
/// <param name="Element">That of the facet or the cell.</param>
/// <param name="Nodes">Its nodes.</param>
/// <param name="Targets">t at each.</param>
/// <param name="Weight">∫ w.</param>
/// <param name="Stiffness">
/// The term over that of the gradient, on the scale of the distance between nodes.
/// </param>
internal sealed record Penalty(
    LagrangeElement Element,
    int[] Nodes,
    double[] Targets,
    double Weight,
    double Stiffness
)
{
    /// <summary>For a jump, the nodes on the other side.</summary>
    public int[]? Opposite { get; init; }

    /// <summary>The terms c (s − u_h)².</summary>
    public static IEnumerable<Penalty> OfReaction(Solution solution, LagrangeSpace space)
    {
        var element = space.Element;
        foreach (
            var (cell, weight) in solution
                .Integrals.AgainstReaction(_ => 1)
                .Index()
                .Where(entry => entry.Item > 0)
        )
        {
            double[] potential =
            [
                .. solution.Potential.Of(cell),
                .. new double[element.Count - solution.Potential.Count],
            ];
            var targets = new double[element.Count];
            Dense.AddProduct(targets, 1, element.ToValues, potential);
            yield return new(element, [.. space.NodesOf(cell)], targets, weight, Stiffness: 0);
        }
    }

    /// <summary>Moves the nodal values towards t, the more the stiffer the term is.</summary>
    public void Attract(double[] values)
    {
        for (int i = 0; i < Nodes.Length; i++)
        {
            double change = Stiffness / (1 + Stiffness) * (Targets[i] - Value(values, i));
            Spread(Opposite is null ? change : change / 2, i, values);
        }
    }

    public void AddDiagonal(double[] diagonal)
    {
        foreach (
            var (i, node) in Nodes.Index().Where(entry => Opposite?[entry.Index] != entry.Item)
        )
        {
            double entry = Weight * Element.Mass[i * Element.Count + i];
            diagonal[node] += entry;
            if (Opposite is not null)
                diagonal[Opposite[i]] += entry;
        }
    }

    /// <summary>
    /// Adds the matrix times s, or times s − t, to an image, and returns the energy of that
    /// function.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Apply(double[] values, bool lessTarget, double[] image)
    {
        int n = Element.Count;
        Span<double> local = stackalloc double[n];
        double energy = 0;
        for (int i = 0; i < n; i++)
            local[i] = Value(values, i) - (lessTarget ? Targets[i] : 0);
        for (int i = 0; i < n; i++)
        {
            double product = Weight * Dense.Dot(local, Element.Mass.AsSpan(i * n));
            Spread(product, i, image);
            energy += local[i] * product;
        }

        return energy;
    }

    [MethodImpl(Jit.HotInline)]
    private double Value(double[] values, int i) =>
        values[Nodes[i]] - (Opposite is null ? 0 : values[Opposite[i]]);

    [MethodImpl(Jit.HotInline)]
    private void Spread(double amount, int i, double[] byNode)
    {
        if (Opposite?[i] == Nodes[i])
            return;
        byNode[Nodes[i]] += amount;
        if (Opposite is not null)
            byNode[Opposite[i]] -= amount;
    }
}
