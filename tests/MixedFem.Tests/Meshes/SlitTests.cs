namespace MixedFem.Tests.Meshes;

public class SlitTests
{
    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-9;

    public static TheoryData<string> Kinds =>
        ["through", "tip", "one edge", "cross", "ring", "polygons", "plate", "one face", "planes"];

    private static Mesh Walled(string kind) =>
        kind switch
        {
            "through" => Mesh.UnitSquare(2).WithInterface("wall", p => Near(p.X, 0.5)),
            "tip" => new Domain(Outline.Rectangle((0, 0), (1, 1)))
                .WithLine(Outline.From((0.5, 1)).LineTo((0.4, 0.3), "wall"))
                .Triangulate(0.3),
            "one edge" => Mesh.UnitSquare(4)
                .WithInterface("wall", p => Near(p.X, 0.5) && Near(p.Y, 0.375)),
            "cross" => Mesh.UnitSquare(4)
                .WithInterface("wall", p => Near(p.X, 0.5) || Near(p.Y, 0.5)),
            "ring" => new Domain(Outline.Rectangle((0, 0), (1, 1)))
                .WithLine(Outline.Circle((0.5, 0.5), 0.3, "wall"))
                .Triangulate(0.3),
            "polygons" => Mesh.UnitSquare(4)
                .WithInterface("wall", p => Near(p.X, 0.5) && Near(p.Y, 0.375))
                .Refine([0], Refinement.Quadrilaterals),
            "plate" => Mesh.UnitCube(4)
                .WithInterface("wall", p =>
                    Near(p.X, 0.5) && Math.Abs(p.Y - 0.5) < 0.25 && Math.Abs(p.Z - 0.5) < 0.25
                ),
            "one face" => Mesh.UnitCube(3)
                .WithInterface("wall", p =>
                    Near(p.X, 1.0 / 3) && Near(p.Y, 4.0 / 9) && Near(p.Z, 5.0 / 9)
                ),
            _ => Mesh.UnitCube(2).WithInterface("wall", p => Near(p.X, 0.5) || Near(p.Y, 0.5)),
        };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_slit_is_boundary_on_both_sides_and_stays_open(string kind)
    {
        var whole = Walled(kind);
        var slit = whole.Slit(["wall"]);
        var onOneSide = slit.Refine(slit.CellsOfFacet(slit.FacetsIn("wall")[0]));

        foreach (var mesh in new[] { slit, onOneSide, onOneSide.RefineUniformly() })
        {
            Assert.Empty(mesh.Interfaces);
            Assert.Empty(mesh.Notes);
            Assert.Equal(2 * whole.BoundaryMeasure("wall"), mesh.BoundaryMeasure("wall"), 1e-12);
            Assert.Equal(1, mesh.Measure, 1e-12);
            Assert.NotNull(mesh.Ancestry.CellsIn(whole.Ancestry, mesh.CellCount));
            Assert.Equal(7, mesh.Locate(mesh.Centroid(7)));
        }
    }

    [Fact]
    public void The_potential_jumps_across_a_sealed_slit()
    {
        var mesh = Walled("through").Slit(["wall"]);
        var solution = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("left", 0)
            .WithDirichlet("right", 1)
            .Solve(mesh, Element.RaviartThomas(0));

        Assert.Equal(0, solution.Potential.At((0.49, 0.3)), 1e-12);
        Assert.Equal(1, solution.Potential.At((0.51, 0.3)), 1e-12);
    }
}
