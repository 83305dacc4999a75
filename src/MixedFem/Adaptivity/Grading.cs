namespace MixedFem.Adaptivity;

internal static class Grading
{
    public static Mesh Refine(Solution last, double[] indicators, double reduction, Limits limits)
    {
        var mesh = last.Mesh;
        var marked = Marking.Fewest(mesh, indicators, 0.6);
        return mesh.Refine(marked);
    }
}
