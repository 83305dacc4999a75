using System.Text;

namespace MixedFem.Tests.Figures;

public sealed class TableReadingTests : IDisposable
{
    private const string Clean = "n,flux\n4,0.5019\n8,0.2516\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("excel-de.csv")]
    [InlineData("title.csv")]
    public void A_spreadsheet_gives_the_same_table_as_a_clean_file(string file) =>
        Assert.Equal(Clean, Table.Read(Repository.File($"tests/data/cases/{file}")).ToCsv());

    [Fact]
    public void A_typeset_minus_does_not_let_a_wrong_number_pass()
    {
        var printed = Table.Read(Repository.File("tests/data/cases/unicode-minus.csv"));
        Assert.Equal([0.5019, 0.9999], printed["flux"]);
        Assert.False(printed.CompareWith(Fluxes(0.5019, 0.2516)).MatchesEveryDigit());
    }

    [Theory]
    [InlineData("n\tflux\r4\t0,5019\r8\t0,2516")]
    [InlineData("```\nn,flux,\n-,-,\n4,0.5019,\n８,0.2516,\n```")]
    [InlineData("sep=;\nn;flux;\n4;0,5019;\n;;\n8;0,2516;\n")]
    [InlineData(
        "Table 1: errors, rates, and times\n\nn;flux\n4;0,5019\n8;0,2516\nSource: our runs"
    )]
    [InlineData("Table 1, left\n\nn,flux\n4,0.5019\nn,flux\n8,0.2516")]
    [InlineData(",,\n,Results,\n,n,flux\n,4,\"0,5019\"\n,8,\"0,2516\"")]
    [InlineData("Table 3: the first test\nn flux\n4 5.019 × 10⁻¹\n8 2.516×10−1")]
    [InlineData("| n | flux |\n|---|---:|\n| 4 | 5.019(-1) |\n| 8 | 2.516D-01 |")]
    [InlineData("\"n\" , \"flux\"\r\n 4 , .5019,\r\n+8,25.16*10^{-2},")]
    public void Layouts_and_spellings_change_nothing(string text) =>
        Assert.Equal(Clean, Read(text).ToCsv());

    [Fact]
    public void Encodings_change_nothing()
    {
        const string Text = "Größe;µ €\n1 024;–2,5\n";
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252),
        ];
        foreach (var encoding in encodings)
        {
            File.WriteAllText(scratch["a.csv"], Text, encoding);
            Assert.Equal("Größe,µ €\n1024,-2.5\n", Table.Read(scratch["a.csv"]).ToCsv());
        }
    }

    [Theory]
    [InlineData("N;e\n1.234;0,5", 1234)]
    [InlineData("N;e\n1.234;0.5", 1.234)]
    [InlineData("N;e\n1,234;0,5", 1.234)]
    [InlineData("N,e\n\"1,234\",0.5", 1234)]
    [InlineData("N,e\n1.234,5", 1.234)]
    [InlineData("N\te\n1,234\t1\n1,234,567\t2", 1234)]
    [InlineData("N;e\n1’234.5;1", 1234.5)]
    [InlineData("N\n1.234,5\n2", 1234.5)]
    [InlineData("N;e\n10⁻³;1", 1e-3)]
    public void Other_numbers_settle_what_a_separator_means(string text, double first) =>
        Assert.Equal(first, Read(text)["N"][0]);

    [Theory]
    [InlineData("N;e\n4;1\n1,234;2", "line 3: \"1,234\" is ambiguous")]
    [InlineData("N\te\n1.234\t2", "1.234 or 1234")]
    [InlineData("n;flux\n4;0,5\n8;0.25", "line 3: \"0.25\" is no number")]
    [InlineData("n,flux\n4,5.019e-01\n\n8,2.5l6e-01", "line 4: \"2.5l6e-01\"")]
    [InlineData("n;flux\n4;0.5\n8;0.25²", "line 3")]
    [InlineData("n;flux\n4;0.5\n8;2.5×102", "line 3")]
    [InlineData("n;flux\n4;0.5\n8;12,34,5", "line 3")]
    [InlineData("n,flux\n4,0,5\n8,0,25", "line 2: found 3 fields")]
    [InlineData("4;0,5\n8;0,25", "line 1: expected the names")]
    [InlineData("PK\u0003\u0004\0\0xl", "not text")]
    public void What_would_be_a_guess_is_refused(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InvalidDataException>(() => Read(text)).Message);

    [Fact]
    public void The_decimal_mark_can_be_given()
    {
        string path = scratch.Write("a.csv", "N;e\n1,234;2");
        Assert.Equal(1234, Table.Read(path, '.')["N"][0]);
        Assert.Equal(1.234, Table.Read(path, ',')["N"][0]);
    }

    [Fact]
    public void The_printed_digits_set_the_tolerance_in_any_notation()
    {
        var printed = Read("n;flux\n2;–\n4;5,0 × 10⁻¹\n8;1.234,50");
        Assert.True(printed.CompareWith(Fluxes(7, 0.504, 1234.504)).MatchesEveryDigit());
        Assert.False(printed.CompareWith(Fluxes(7, 0.506, 1234.5)).MatchesEveryDigit());
        Assert.False(printed.CompareWith(Fluxes(7, 0.5, 1234.506)).MatchesEveryDigit());
    }

    [Fact]
    public void Our_own_files_may_mix_words_and_numbers_but_a_comparison_skips_no_word()
    {
        string released = Repository.File("tests/data/released/table.csv");
        Assert.Equal(File.ReadAllText(released), Table.Read(released).ToCsv());
        var own = new Table()
            .WithColumn("", new[] { "a b", null, "1,5", "x\n\ny" })
            .WithColumn("flux", new object[] { 0.5, null, "exact", double.PositiveInfinity });
        var read = Read(own.ToCsv());
        Assert.Equal(own.ToCsv(), read.ToCsv());
        Assert.Contains("kept as text among numbers: \"exact\"", read.ToString());
        Assert.Equal(["", "flux"], Read(",flux\na,exact\nb,1\n").Columns);
        Assert.Contains(
            "line 4: \"exact\"",
            Assert
                .Throws<InvalidDataException>(() => read.CompareWith(Fluxes(0.5, 1, 1, 1)))
                .Message
        );
    }

    private static Table Fluxes(params double[] values) => new Table().WithColumn("flux", values);

    private Table Read(string text) => Table.Read(scratch.Write("table.csv", text));
}
