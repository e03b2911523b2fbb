using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>What a canvas shows, read from its pixels.</summary>
/// <param name="HboColumns">The share of pixel columns that hold HbO's red; likewise for the others.</param>
/// <param name="WarmthLeft">
/// How far the left half of a map is towards its positive colour, from about -200 to 200.
/// </param>
internal sealed record Drawn(
    double HboColumns,
    double HbrColumns,
    double ShadedColumns,
    double AccentColumns,
    double WavelengthColumns,
    double WarmthLeft,
    double WarmthRight
)
{
    // Tests call this several times a second, so it goes over the pixels once and allocates nothing for each.
    private const string Script = """
        canvas => {
          const { width, height } = canvas;
          const pixels = canvas.getContext("2d").getImageData(0, 0, width, height).data;
          const legendHeight = 20;
          const scaleHeight = 50;
          const colours = {
            HboColumns: [214, 58, 47],
            HbrColumns: [47, 118, 214],
            AccentColumns: [11, 110, 105],
            WavelengthColumns: [138, 99, 210],
          };
          const lines = Object.entries(colours).map(([name, colour]) => ({ name, colour, columns: new Set() }));
          const shadedPerColumn = new Uint32Array(width);
          const halves = [{ warmth: 0, count: 0 }, { warmth: 0, count: 0 }];

          for (let y = 0; y < height; y++) {
            for (let x = 0; x < width; x++) {
              const start = 4 * (y * width + x);
              const alpha = pixels[start + 3];
              if (alpha === 0) continue;
              const red = pixels[start];
              const green = pixels[start + 1];
              const blue = pixels[start + 2];

              if (alpha === 255 && y < height - scaleHeight) {
                const half = halves[x < width >> 1 ? 0 : 1];
                half.warmth += (red >= blue ? 1 : -1) * (244 - green);
                half.count += 1;
              }
              if (y < legendHeight) continue;
              if (alpha > 45 && alpha < 57) shadedPerColumn[x] += 1;
              if (alpha <= 120) continue;
              for (const { colour, columns } of lines) {
                const distance = Math.max(
                  Math.abs(red - colour[0]), Math.abs(green - colour[1]), Math.abs(blue - colour[2]));
                if (distance < 30) columns.add(x);
              }
            }
          }

          const meanWarmth = (half) => (half.count > 200 ? half.warmth / half.count : 0);
          const drawn = {
            ShadedColumns: shadedPerColumn.filter((count) => count >= height / 3).length / width,
            WarmthLeft: meanWarmth(halves[0]),
            WarmthRight: meanWarmth(halves[1]),
          };
          for (const { name, columns } of lines) drawn[name] = columns.size / width;
          return JSON.stringify(drawn);
        }
        """;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(200);

    public static async Task<Drawn> OnAsync(IPage page, string chart)
    {
        var json = await page.Locator($"canvas[data-chart={chart}]").EvaluateAsync<string>(Script);
        return JsonSerializer.Deserialize<Drawn>(json)!;
    }

    public static Task UntilAsync(
        IPage page,
        string chart,
        Func<Drawn, bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) =>
        Wait.UntilAsync(
            async () =>
            {
                await Task.Delay(LookInterval);
                var drawn = await OnAsync(page, chart);
                return condition(drawn);
            },
            $"{chart}: {what}"
        );
}
