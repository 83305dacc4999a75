using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Elements;

/// <summary>
/// Against the values of independent implementations, with the default quadrature.
/// </summary>
public class ReferenceTests
{
    [Theory]
    [InlineData("sines", 2)]
    [InlineData("sines", 3)]
    [InlineData("tensor", 2)]
    [InlineData("tensor", 3)]
    public void Errors_match_FEniCSx(string name, int dimension)
    {
        var rows = Table("tests/data/fenicsx.csv")
            .Where(row => row["problem"] == name && row.Number("dimension") == dimension);
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var problem = name == "sines" ? Sines(dimension) : Anisotropic(dimension);
            var solution = problem.Solve(
                Unit(dimension, (int)row.Number("n")),
                ElementNamed(row["element"])
            );

            Assert.Equal(row.Number("N"), solution.Unknowns);
            Close(row.Number("error_u"), solution.Errors.Potential, 1e-5, "potential");
            Close(row.Number("error_flux"), solution.Errors.Flux, 1e-5, "flux");
            Close(row.Number("error_div"), solution.Errors.Divergence, 1e-5, "divergence");
        });
    }

    [Theory]
    [InlineData("sines")]
    [InlineData("sines-tensor")]
    [InlineData("bump")]
    [InlineData("bump-mixed")]
    public void Lowest_order_errors_and_estimators_match(string name)
    {
        var bump = Problem.Manufactured((x, y) => (1 - x) * (1 - y) * Exp(-10 * (x * x + y * y)));
        var problem = name switch
        {
            "sines" => Sines(2),
            "sines-tensor" => Problem.Manufactured(
                (x, y) => Sin(PI * x) * Sin(PI * y),
                conductivity: Tensor(2)
            ),
            "bump" => bump,
            _ => bump.WithExactNormalFlux("left", "bottom"),
        };
        Dictionary<string, Func<Solution, double>> columns = new()
        {
            ["N"] = s => s.Unknowns,
            ["error_u"] = s => s.Errors.Potential,
            ["error_flux"] = s => s.Errors.Flux,
            ["error_flux_energy"] = s => s.Errors.FluxEnergy,
            ["error_div"] = s => s.Errors.Divergence,
            ["barrios2020"] = s => Estimator.Barrios2020.Estimate(s).Total,
            ["barrios2022"] = s => Estimator.Barrios2022.Estimate(s).Total,
            ["lovadina_stenberg"] = s => Estimator.LovadinaStenberg.Estimate(s).Total,
            ["ainsworth_indicator"] = s => Estimator.Ainsworth.Estimate(s)["indicator"].Total,
            ["ainsworth_oscillation"] = s => Estimator.Ainsworth.Estimate(s)["oscillation"].Total,
        };

        var rows = Table("tests/data/lowest-order.csv").Where(row => row["problem"] == name);
        Assert.Equal(5, rows.Count());
        Assert.All(rows, row =>
        {
            var solution = problem.Solve(
                Mesh.CrissCross(2).RefineUniformly((int)row.Number("refinements")),
                Element.RaviartThomas(0)
            );
            Assert.All(columns.Where(column => row[column.Key] != ""), column =>
                Close(row.Number(column.Key), column.Value(solution), 1e-6, column.Key)
            );
        });
    }
}
