namespace MixedFem.Tests.Figures;

public class AgreementTests
{
    // Its first rows: N = 44, 168, 656; e0_u = 3.6771e-02, 1.0858e-02, 2.8510e-03; r0_u = blank,
    // 1.8209, 1.9633.
    private static readonly Table Printed = Table.Read(
        Repository.File("notebooks/data/printed/barrios-2020-table-2.csv")
    );

    [Fact]
    public void Differences_are_relative_to_the_printed_value()
    {
        var agreement = Printed.CompareWith(
            new Table()
                .WithColumn("e0_u", new[] { 3.67714e-2, 1.08576e-2 })
                .WithColumn("r0_u", new[] { double.NaN, 1.8209 * 1.02 })
        );

        Assert.Equal(0.02, agreement.LargestDifference, 1e-12);
        Assert.Equal(0.00004 / 1.0858, agreement.LargestDifferenceIn("e0_u"), 1e-12);
        Assert.True(agreement.MatchesEveryDigit("e0_u"));
        Assert.False(agreement.MatchesEveryDigit());
        Assert.Contains("1.0858e-02  1.0858e-02", agreement.ToString());
        Assert.Contains("is 2.0%, in r0_u", agreement.ToString());
        Assert.Contains("2 of the 7 printed rows", agreement.ToString());
    }

    [Fact]
    public void A_difference_in_the_last_digit_is_no_match() =>
        Assert.False(
            Printed
                .CompareWith(new Table().WithColumn("e0_u", new[] { 3.67716e-2 }))
                .MatchesEveryDigit()
        );

    [Fact]
    public void Keys_pair_the_rows()
    {
        var ours = new Table()
            .WithColumn("N", new[] { 656, 100, 44 })
            .WithColumn("e0_u", new[] { 2.851e-3, 1, 3.6771e-2 });
        var agreement = Printed.CompareWith(ours, by: "N");
        Assert.Equal([44.0, 656], agreement["N"]);
        Assert.Equal(0, agreement.LargestDifference);
    }

    [Fact]
    public void A_missing_number_of_ours_fails_any_check() =>
        Assert.Equal(
            double.PositiveInfinity,
            Printed
                .CompareWith(new Table().WithColumn("e0_u", new[] { 3.6771e-2, double.NaN }))
                .LargestDifference
        );

    [Fact]
    public void A_comparison_of_nothing_is_refused()
    {
        var ours = new Table().WithColumn("N", new[] { 45 });
        Assert.Throws<ArgumentException>(() => Printed.CompareWith(ours, by: "N"));
        Assert.Throws<ArgumentException>(() =>
            Printed.CompareWith(ours.WithColumn("eta", new[] { 1.0 }), by: "N")
        );
        Assert.Throws<ArgumentException>(() =>
            Printed.CompareWith(ours).LargestDifferenceIn("eta")
        );
    }
}
