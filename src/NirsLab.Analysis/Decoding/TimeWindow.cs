using System.Globalization;
using System.Text.Json.Serialization;

namespace NirsLab.Analysis.Decoding;

/// <summary>A span of time, in seconds from a cue's onset.</summary>
public sealed record TimeWindow(double FromSeconds, double ToSeconds)
{
    private const double MaxSecondsFromCue = 120;

    [JsonIgnore]
    public double Seconds => ToSeconds - FromSeconds;

    /// <summary>Reads a window from text such as <c>3:13</c>.</summary>
    public static TimeWindow Parse(string text)
    {
        if (
            text.Split(':') is not [var from, var to]
            || !double.TryParse(from, CultureInfo.InvariantCulture, out var start)
            || !double.TryParse(to, CultureInfo.InvariantCulture, out var end)
            || text.Contains(',', StringComparison.Ordinal)
        )
        {
            throw new InputException($"Write a window as FROM:TO in seconds from the cue, such as 3:13, not '{text}'.");
        }

        return new TimeWindow(start, end);
    }

    public override string ToString() => $"{FromSeconds} to {ToSeconds} s";

    internal void Check(string name)
    {
        if (!(FromSeconds < ToSeconds && FromSeconds >= -MaxSecondsFromCue && ToSeconds <= MaxSecondsFromCue))
        {
            throw new InputException(
                $"The {name} must end after it starts, and lie within {MaxSecondsFromCue} s of the cue. It is {this}."
            );
        }
    }
}
