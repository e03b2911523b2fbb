using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Tests.Integration.Pinned;

/// <summary>Compares a result with the text that an earlier version gave for the same input.</summary>
internal static partial class PinnedResult
{
    // Other processors and operating systems round the last digits differently.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-10;

    /// <summary>Asserts that the words are the same, and that the numbers are the same but for rounding.</summary>
    public static void AssertUnchanged(string name, IEnumerable<string> lines)
    {
        var actualLines = lines.ToArray();
        var fileName = $"{name}.txt";
        if (Environment.GetEnvironmentVariable("NIRSLAB_REPIN") is { Length: > 0 } folder)
        {
            File.WriteAllLines(Path.Combine(folder, fileName), actualLines);
            Assert.Skip($"Wrote {fileName} instead of checking it.");
        }

        var pinnedLines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Pinned", "Reference", fileName));
        foreach (var (pinned, actual) in pinnedLines.Zip(actualLines))
        {
            Assert.True(AreAlike(pinned, actual), $"{fileName} has changed.\nPinned: {pinned}\nNow:    {actual}");
        }

        Assert.Equal(pinnedLines.Length, actualLines.Length);
    }

    public static bool AreAlike(string pinned, string actual)
    {
        if (Number().Replace(pinned, "#") != Number().Replace(actual, "#"))
        {
            return false;
        }

        return NumbersIn(pinned).Zip(NumbersIn(actual)).All(pair => AreClose(pair.First, pair.Second));
    }

    private static bool AreClose(double pinned, double actual) =>
        Math.Abs(pinned - actual) <= AbsoluteTolerance + (RelativeTolerance * Math.Abs(pinned));

    private static IEnumerable<double> NumbersIn(string line) =>
        Number().Matches(line).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();
}
