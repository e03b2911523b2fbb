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
    private const string Script = """
        canvas => {
          const { width, height } = canvas;
          const pixels = canvas.getContext("2d").getImageData(0, 0, width, height).data;
          const at = (x, y) => pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 4);
          const columns = (test, least) => {
            let found = 0;
            for (let x = 0; x < width; x++) {
              let count = 0;
              for (let y = 20; y < height; y++) count += test(at(x, y)) ? 1 : 0;
              found += count >= least ? 1 : 0;
            }
            return found / width;
          };
          const near = (colour) => (pixel) =>
                pixel[3] > 120 && colour.every((level, part) => Math.abs(pixel[part] - level) < 30);
          const warmth = (from, to) => {
            let [sum, count] = [0, 0];
            for (let x = from; x < to; x++) {
              for (let y = 0; y < height - 50; y++) {
                const pixel = at(x, y);
                if (pixel[3] === 255) {
                        sum += (pixel[0] >= pixel[2] ? 1 : -1) * (244 - pixel[1]);
                        count += 1;
                    }
              }
            }
            return count > 200 ? sum / count : 0;
          };
          return JSON.stringify({
            HboColumns: columns(near([214, 58, 47]), 1),
            HbrColumns: columns(near([47, 118, 214]), 1),
            ShadedColumns: columns((pixel) => pixel[3] > 45 && pixel[3] < 57, height / 3),
            AccentColumns: columns(near([11, 110, 105]), 1),
            WavelengthColumns: columns(near([138, 99, 210]), 1),
            WarmthLeft: warmth(0, width >> 1),
            WarmthRight: warmth(width >> 1, width),
          });
        }
        """;

    public static async Task<Drawn> OnAsync(IPage page, string chart) =>
        JsonSerializer.Deserialize<Drawn>(
            await page.Locator($"canvas[data-chart={chart}]").EvaluateAsync<string>(Script)
        )!;

    public static Task UntilAsync(
        IPage page,
        string chart,
        Func<Drawn, bool> condition,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(condition))] string what = ""
    ) =>
        Wait.UntilAsync(
            async () =>
            {
                await Task.Delay(100);
                return condition(await OnAsync(page, chart));
            },
            $"{chart}: {what}"
        );
}
