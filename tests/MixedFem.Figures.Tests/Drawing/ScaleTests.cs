using System.Globalization;

namespace MixedFem.Tests.Figures;

public class ScaleTests
{
    [Fact]
    public void Labels_say_the_value_of_their_tick_at_any_size_and_offset()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 600; trial++)
        {
            double size = Math.Pow(10, random.Next(-30, 30) + random.NextDouble());
            double span = Math.Pow(10, 3 - 11 * random.NextDouble());
            Scale scale = (trial % 3) switch
            {
                0 => new(size, size * (1 + span)),
                1 => new(-size, size * (span - 1)),
                _ => new(
                    size,
                    size * Math.Pow(10, 0.01 + 20 * Math.Pow(random.NextDouble(), 3)),
                    IsLog: true
                ),
            };
            var ticks = scale
                .Ticks(400, horizontal: trial % 2 == 0)
                .FindAll(tick => tick.Label is not null);
            Assert.True(ticks.Count >= 2, $"{scale}");
            Assert.All(ticks, tick => Assert.InRange(scale.Place(tick.Value), -1e-5, 1 + 1e-5));
            Assert.All(ticks, tick =>
                Assert.Equal(scale.Place(tick.Value), scale.Place(Read(tick.Label)), 1e-5)
            );
        }
    }

    [Fact]
    public void A_rounded_bound_is_still_a_bound_and_close()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 2000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 12));
            foreach (int direction in new[] { -1, 1 })
            {
                double shown = Read(Numbers.Short(Numbers.RoundOutwards(value, direction)));
                Assert.InRange(direction * (shown - value), 0, 1.001e-3 * Math.Abs(value));
            }
        }
    }

    private static double Read(string label)
    {
        string text = string.Concat(
            Typography
                .Stretches(label)
                .Select(s => s.Script == Script.Raised ? "^" + s.Text : s.Text)
        );
        return double.Parse(
            text.Replace('−', '-').Replace("×10^", "e").Replace("10^", "1e"),
            CultureInfo.InvariantCulture
        );
    }
}
