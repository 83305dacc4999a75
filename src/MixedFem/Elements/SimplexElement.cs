using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Elements;

/// <summary>
/// Raviart–Thomas or Brezzi–Douglas–Marini: they differ only in the degree of the divergence.
/// </summary>
internal sealed class SimplexElement(string family, int degree, int potentialDegree)
    : Element(family, degree, lowest: degree - potentialDegree, highest: 10)
{
    private const int HighestIn3D = 5;

    internal override bool HasPolynomialFlux => true;

    internal override int FluxDegree => potentialDegree + 1;

    internal override int PotentialDegree => potentialDegree;

    internal override int SolenoidalCount(int dimension, int facetCount) =>
        dimension * Polynomials.Count(dimension, Degree) - Polynomials.Count(dimension, Degree - 1);

    internal override void RequireFit(Mesh mesh)
    {
        mesh.RequireConforming();
        if (!mesh.IsSimplicial)
        {
            throw new ArgumentException(
                $"{Name} needs triangles or tetrahedra, and this mesh has other polygons. "
                    + $"Use Element.Virtual({potentialDegree})."
            );
        }

        if (mesh.Dimension == 3 && Degree > HighestIn3D)
            throw new ArgumentException(
                $"{Name} is past the limit on tetrahedra. Use a degree of {HighestIn3D} at most."
            );
    }

    internal override Refinement RefinementFor(Mesh mesh, Refinement? refinement) =>
        refinement != Refinement.Quadrilaterals
            ? mesh.RefinementFor(refinement)
            : throw new ArgumentException(
                $"{Name} needs simplices, so it cannot refine into quadrilaterals. Use "
                    + "Refinement.Bisection.",
                nameof(refinement)
            );

    internal override CellSpace NewSpace(ProblemData data, Integrals integrals) =>
        new Space(this, data, integrals);

    private sealed class Space(Element element, ProblemData data, Integrals integrals) : CellSpace
    {
        private readonly ReferenceFluxes reference = ReferenceFluxes.Of(
            data.Mesh.Dimension,
            element.Degree,
            element.PotentialDegree
        );
        private readonly Proof? jumps = data.HasBranchingConductivity
            ? integrals.Proofs.Conductivity
            : null;
        private readonly CellWalker walker = integrals.NewWalker();
        private readonly int dimension = data.Mesh.Dimension;
        private readonly int count = Polynomials.Count(data.Mesh.Dimension, element.FluxDegree);

        [MethodImpl(Jit.Hot)]
        public override void Assemble(int cell, Span<double> mass)
        {
            walker.Enter(cell);
            var x = walker.Point;
            if (x.Material.IsConstant)
                reference.Mass.Assemble(x.Frame.FluxMetric(x.Resistivity), mass);
            else
                AssembleByQuadrature(mass);
        }

        [MethodImpl(Jit.Hot)]
        public override int Position(int facet) =>
            walker.Point.Frame.FacetOpposite(facet, dimension);

        [MethodImpl(Jit.Hot)]
        public override double[] Traces(int facetCount) => reference.Traces;

        [MethodImpl(Jit.Hot)]
        public override void Recover(
            int cell,
            ReadOnlySpan<double> coefficients,
            DiscreteFields fields
        )
        {
            ref var frame = ref walker.Point.Frame;
            walker.Enter(cell);
            double scale = 1 / frame.Measure;
            var components = reference.Components;
            for (int i = 0, row = 0; i < count; i++, row += coefficients.Length)
            {
                var flux = new Vector(
                    Dense.Dot(coefficients, components[0].AsSpan(row)),
                    Dense.Dot(coefficients, components[1].AsSpan(row)),
                    dimension == 3 ? Dense.Dot(coefficients, components[2].AsSpan(row)) : 0
                );
                fields.Flux.SetCoefficient(cell, i, scale * frame.ToPhysical(flux));
            }

            var divergence = fields.Divergence.Of(cell);
            Dense.AddScaled(divergence, scale, coefficients[^divergence.Length..]);
        }

        [MethodImpl(Jit.Hot)]
        public override void Force(int cell, VectorField bodyForce, Span<double> load)
        {
            ref var frame = ref walker.Point.Frame;
            walker.Enter(cell);
            for (int i = 0; i < Math.Min(count, bodyForce.Count); i++)
            {
                var b = bodyForce.Coefficient(cell, i);
                var along = new Vector(frame.A.Dot(b), frame.B.Dot(b), frame.C.Dot(b));
                for (int axis = 0; axis < dimension; axis++)
                    Dense.AddScaled(
                        load,
                        along[axis],
                        reference.Components[axis].AsSpan(i * load.Length)
                    );
            }
        }

        [MethodImpl(Jit.Hot)]
        private void AssembleByQuadrature(Span<double> mass)
        {
            var x = walker.Point;
            int size = reference.Mass.Order;
            var rule = jumps?.RuleOf(x.Cell)
                ?? integrals.Gauss(
                    integrals.Rules.InCell(x.Measure) + (data.Mesh.IsCurved(x.Cell) ? 1 : 0)
                );
            Span<double> values = stackalloc double[3 * size];
            mass.Clear();
            for (int q = 0, points = walker.Use(rule); q < points; q++)
            {
                double weight = walker.MoveTo(q) / x.Measure;
                var metric = x.Frame.FluxMetric(x.Resistivity);
                var basis = x.Basis(element.FluxDegree, count);
                values.Clear();
                for (int axis = 0; axis < dimension; axis++)
                {
                    for (int i = 0; i < count; i++)
                    {
                        Dense.AddScaled(
                            values.Slice(axis * size, size),
                            basis[i][0],
                            reference.Components[axis].AsSpan(i * size)
                        );
                    }
                }

                for (int i = 0; i < size; i++)
                {
                    var weighted =
                        weight
                        * (metric * new Vector(values[i], values[size + i], values[2 * size + i]));
                    for (int axis = 0; axis < dimension; axis++)
                        Dense.AddScaled(
                            mass.Slice(i * size, size),
                            weighted[axis],
                            values[(axis * size)..]
                        );
                }
            }
        }
    }
}
