namespace MixedFem.Tests.Figures;

public sealed class TableTests : IDisposable
{
    private static readonly Table Sample = new Table("Errors")
        .WithColumn("mesh", new[] { "coarse", "fine" })
        .WithColumn("N", new[] { 44, 10304 })
        .WithColumn("error", new[] { 1.0 / 3, 2.5e-4 })
        .WithColumn("rate", new double?[] { null, 1.996 }, "F2");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Plain_text_lines_up_its_digits() =>
        Assert.Equal(
            """
            Errors
            mesh         N      error  rate
            coarse      44  3.333e-01
            fine    10,304  2.500e-04  2.00

            """,
            Sample.ToString()
        );

    [Fact]
    public void Markdown_is_a_pipe_table() =>
        Assert.Equal(
            """
            **Errors**

            | mesh   |      N |     error | rate |
            | :----- | -----: | --------: | ---: |
            | coarse |     44 | 3.333e-01 |      |
            | fine   | 10,304 | 2.500e-04 | 2.00 |

            """,
            Sample.ToMarkdown()
        );

    [Fact]
    public void Latex_sets_numbers_as_mathematics() =>
        Assert.Contains(@"fine & $10{,}304$ & $2.500\times10^{-4}$ & $2.00$ \\", Sample.ToLatex());

    [Fact]
    public void Csv_keeps_every_digit_and_every_text()
    {
        var table = Sample.WithColumn("say \"a, b\"", new[] { "=1+1", "-x\ny" });
        table.Save(scratch["table.csv"]);
        var read = Table.Read(scratch["table.csv"]);
        Assert.Equal(table.Columns, read.Columns);
        Assert.Equal([1.0 / 3, 2.5e-4], read["error"]);
        Assert.Equal([double.NaN, 1.996], read["rate"]);
        Assert.Equal(table.Content[^1].Entries, read.Content[^1].Entries);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("a,b\n1,2\n3\n", "line 3")]
    [InlineData("a,b\n\"1,2\n", "line 2")]
    public void A_broken_csv_file_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidDataException>(() => Table.Read(scratch.Write("broken.csv", text)))
                .Message
        );

    [Fact]
    public void Mistakes_name_their_cure_and_keep_the_old_file()
    {
        Assert.Contains(
            "2 rows",
            Assert.Throws<ArgumentException>(() => Sample.WithColumn("short", new[] { 1 })).Message
        );
        Assert.Contains(
            "\"error\"",
            Assert.Throws<ArgumentException>(() => Sample["eror"]).Message
        );
        Assert.Contains(
            ".csv",
            Assert
                .Throws<ArgumentException>(() => Sample.Save(scratch.Write("old.xlsx", "old")))
                .Message
        );
        Assert.Equal("old", File.ReadAllText(scratch["old.xlsx"]));
    }

    [Fact]
    public void A_very_long_table_shows_its_ends_and_says_so()
    {
        string html = Displays.Html(new Table().WithColumn("i", Enumerable.Range(0, 100_000)));
        Assert.True(html.Length < 20_000);
        Assert.Contains("99,999", html);
        Assert.Contains("99,800 rows not shown", html);
    }
}
