namespace MixedFem.Figures.Tests.Displays;

public class AnswerDisplayTests
{
    [Theory]
    [InlineData(9.4914473, 9.4914479, "9.491447", "30", "90", "")]
    [InlineData(-10287.9493, -10287.9491, "−10287.949", "30", "10", "")]
    [InlineData(3.837581e-7, 3.837594e-7, "3.8375", "81", "94", "×10⁻⁷")]
    [InlineData(0.49999998, 0.50000001, "0.5000000", "when rounded", "when rounded", "")]
    public void The_certain_digits_are_those_that_both_bounds_share(
        double lower,
        double upper,
        string shared,
        string low,
        string high,
        string power
    ) =>
        Assert.Equal(
            new(shared, low, high, power),
            CertainDigits.Of(lower + 1e-15 * Math.Abs(lower), upper - 1e-15 * Math.Abs(upper))
        );

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(40.2, 278.6)]
    [InlineData(1, double.PositiveInfinity)]
    public void Wide_bounds_have_no_certain_digit(double lower, double upper) =>
        Assert.Null(CertainDigits.Of(lower, upper));

    [Fact]
    public void An_answer_shows_its_digits_its_reasons_and_a_name_as_text()
    {
        var mesh = Mesh.UnitSquare(2);
        var proved = new Problem().WithSource(1).Enclose(mesh, Goal.Energy.Named("<b>"), 1e-6);
        Assert.Contains("<strong>0.035144", proved.ToHtml());
        Assert.DoesNotContain("<b>", proved.ToHtml());
        Assert.Equal(proved.History.Select(step => step[0].Lower), proved.Table()["<b> lower"]);

        string lid = new Problem()
            .WithDirichlet("top", 1)
            .Enclose(mesh, [Goal.FluxThrough("bottom"), Goal.FluxThrough("top")])
            .ToHtml();
        Assert.Contains("Not guaranteed", lid);
        Assert.Contains("tolerance is missed", lid);
        Assert.DoesNotContain("font-size:22px", lid);
    }
}
