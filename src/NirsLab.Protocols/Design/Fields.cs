namespace NirsLab.Protocols;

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

    public void Range(string field, double value, double least, double most) =>
        Require(field, value >= least && value <= most, $"it must be from {least} to {most}, not {value}.");

    public void Seconds(string field, double value, bool mayBeZero = false, double most = 3600) =>
        Require(field, (mayBeZero && value == 0) || (value >= ShortestSeconds && value <= most), $"it must be {(mayBeZero ? "0, or " : "")}from {ShortestSeconds} to {most} s, not {value}.");

    public void TargetRate(double rate, int items, int n) => Require(
        "Targets (%)",
        rate >= 0 && Math.Round(rate * items, 9) <= items - n,
        $"it must be from 0 to {Math.Floor(100.0 * Math.Max(0, items - n) / Math.Max(1, items))}, not {100 * rate:0.##}, since the first {n} cannot be targets.");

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
}
