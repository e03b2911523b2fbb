using NirsLab.Protocols.Files;

namespace NirsLab.Protocols.Design;

/// <summary>Collects the problems of one part of a protocol.</summary>
internal sealed class Fields(List<Problem> problems, string place)
{
    // Shorter than this, a period could fall between two frames of a slow display.
    private const double ShortestSeconds = 0.05;

    public Fields Within(string part) => new(problems, $"{place}{part}, ");

    public void Require(string field, bool holds, string message)
    {
        if (!holds)
        {
            problems.Add(new Problem(place + field, message));
        }
    }

    public void Range(string field, int value, int least, int most) =>
        Require(field, value >= least && value <= most, $"it must be a whole number from {least} to {most}.");

    public void Range(string field, double value, double least, double most) =>
        Require(field, value >= least && value <= most, $"it must be from {least} to {most}{Instead(value)}.");

    public void Seconds(string field, double value, bool mayBeZero = false, double most = 3600) =>
        Require(
            field,
            (mayBeZero && value == 0) || (value >= ShortestSeconds && value <= most),
            $"it must be {(mayBeZero ? "0, or " : "")}from {ShortestSeconds} to {most} s{Instead(value)}."
        );

    public void TargetRate(double rate, int items, int n) =>
        Require(
            "Targets (%)",
            rate is >= 0 and <= 1 && (n < 0 || items <= n || Math.Round(rate * items, 9) <= items - n),
            n > 0 && items > n
                ? $"it must be from 0 to {Math.Floor(100.0 * (items - n) / items)}{Instead(Math.Round(100 * rate, 2))}, since the first {n} cannot be targets."
                : $"it must be from 0 to 100{Instead(Math.Round(100 * rate, 2))}."
        );

    public void Text(string field, string? text, int limit, bool required)
    {
        Require(field, !required || !string.IsNullOrWhiteSpace(text), "it is empty.");
        Require(field, !(text?.Length > limit), $"it has {text?.Length} characters; the most is {limit}.");
        Require(field, !TypedText.HasControlCharacter(text ?? ""), "it holds an invisible control character.");
    }

    public void Media(string field, MediaRef? media)
    {
        if (media is not null)
        {
            Require(field, MediaRef.IsHash(media.Hash), "it does not name an uploaded file.");
            Text(field, media.Name, 255, required: true);
        }
    }

    private static string Instead(double value) => double.IsFinite(value) ? $", not {value}" : "";
}
