using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.DotNet.Interactive.Events;

namespace MixedFem.Interactive.Tests;

public class HelpTests
{
    [Fact]
    public void A_type_shows_its_members_with_their_docs_and_exceptions()
    {
        string help = Notebook.Help(typeof(Problem)).ToString();
        Assert.Contains("It is immutable", help);
        Assert.Contains("WithRobin(PartName boundary, double coefficient, double ambient)", help);
        Assert.Contains("ambient may also be: Func<Point, double> or Func<Jet, Jet, Jet>", help);
        Assert.Contains("Throws ArgumentOutOfRangeException: h is negative", help);
        Assert.DoesNotMatch("GetHashCode|get_|`", help);
    }

    [Fact]
    public void A_value_shows_its_public_type_and_its_extension_methods()
    {
        Assert.StartsWith("Element\n", Notebook.Help(Element.RaviartThomas(0)).ToString());
        Assert.Contains("Plot(string title = null", Notebook.Help(Mesh.UnitSquare(1)).ToString());
        Assert.Contains("Add(T item)", Notebook.Help(new List<int>()).ToString());
    }

    [Fact]
    public void A_name_picks_members_and_a_wrong_one_lists_them()
    {
        Assert.DoesNotContain("Vertex(", Notebook.Help(typeof(Mesh), "refine").ToString());
        var error = Assert.Throws<ArgumentException>(() => Notebook.Help(typeof(Mesh), "Coarsen"));
        Assert.Contains("RefineUniformly", error.Message);
    }

    [Fact]
    public void The_docs_of_every_member_are_found()
    {
        // Constructors may be implicit, and what implements an interface may inherit its docs.
        var members = HelpPages
            .Types.Where(type => !type.IsAssignableTo(typeof(Exception)))
            .SelectMany(HelpPages.Members)
            .Where(member =>
                member
                    is not (
                        ConstructorInfo
                        or MethodInfo { IsVirtual: true }
                        or PropertyInfo { GetMethod.IsVirtual: true }
                    )
            );
        Assert.Empty(members.Where(member => XmlDocs.Of(member) is []).Select(Signatures.Of));
    }

    [Fact]
    public void What_a_mistake_throws_is_in_the_docs_of_the_method()
    {
        var mesh = Mesh.UnitSquare(1);
        var manufactured = Problem.Manufactured((x, y) => x);
        var solution = manufactured.Solve(mesh, Element.RaviartThomas(0));
        Expression<Action>[] mistakes =
        [
            () => Mesh.UnitSquare(0),
            () => Mesh.UnitCube(100_000),
            () => Mesh.Read("missing.msh"),
            () => mesh.Write("mesh.txt"),
            () => mesh.Centroid(2),
            () => mesh.CellsIn("none"),
            () => mesh.WithSphere("left", default, 1),
            () => mesh.Transform(p => new Point(p.X, 0, 0)),
            () => mesh.RefineUniformly(-1),
            () => Outline.From(default).Close(null),
            () => Outline.Rectangle(default, new Point(1, 0, 0), null),
            () => Element.RaviartThomas(-1),
            () => Marking.Bulk(2),
            () => manufactured.WithSource(1),
            () => new Problem().WithConductivity(-1),
            () => new Problem().WithDirichlet(double.NaN),
            () => new Problem().ExactPotential(default),
            () => manufactured.Solve(Mesh.Squares(1), Element.RaviartThomas(0), null, default),
            () => solution.FluxThrough("none"),
            () => solution.Potential.At(new Point(5, 5, 0)),
            () => Estimator.CangianiMunar.Estimate(solution),
            () => new Table(null).Select("none"),
            () => Figure.Row(Array.Empty<Figure>()),
        ];
        Assert.All(mistakes, mistake =>
        {
            var thrown = Assert.ThrowsAny<Exception>(mistake.Compile()).GetType();
            string[] docs = XmlDocs.Of(((MethodCallExpression)mistake.Body).Method);
            Assert.Matches($"Throws ({thrown.Name}|{thrown.BaseType.Name}):", string.Concat(docs));
        });
    }

    [Fact]
    public async Task The_start_page_runs_and_its_traps_are_real()
    {
        string page = Notebook.Help().ToString();
        using var session = await Session.Start();
        foreach (
            string line in page.Split('\n')
                .Where(line => line.StartsWith("var ", StringComparison.Ordinal))
        )
            await session.Run(line);
        Assert.Contains("<dt>", (await session.Show("Notebook.Help(run)"))["text/html"]);

        Assert.Contains("\n1/3\n", page);
        Assert.Contains("\nMath.Sin(x)\n", page);
        var events = await session.Submit("Problem.Manufactured((x, y) => Math.Sin(x))");
        Assert.IsType<CommandFailed>(events[^1]);
    }

    [Fact]
    public void Help_and_versions_work_without_the_host()
    {
        var notebook = new WithoutHost()
            .LoadFromAssemblyPath(typeof(Notebook).Assembly.Location)
            .GetType(typeof(Notebook).FullName);
        Assert.Matches(
            @"^MixedFem \d+\.\d+\.\d+.*, MathNet.Numerics \d.*, \.NET \d",
            (string)notebook.GetMethod("Versions").Invoke(null, null)
        );
        Assert.Contains("traps", notebook.GetMethod("Help", []).Invoke(null, null).ToString());
    }

    private sealed class WithoutHost : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName name) =>
            name.Name.StartsWith("Microsoft.DotNet", StringComparison.Ordinal)
                ? throw new FileNotFoundException(name.Name)
                : null;
    }
}
