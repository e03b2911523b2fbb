using NirsLab.Protocols.Files;

namespace NirsLab.Protocols.Design;

/// <summary>Collects the problems of one part of a protocol.</summary>
internal sealed class FieldValidator(List<Problem> problems, string place)
{
    // Shorter than this, a period could fall between two frames of a slow display.
    private const double MinSeconds = 0.05;

    public FieldValidator Within(string part) => new(problems, $"{place}{part}, ");

    public void Require(string field, bool isValid, string message)
    {
        if (!isValid)
        {
            problems.Add(new Problem(place + field, message));
        }
    }

    public void Range(string field, int value, int min, int max) =>
        Require(field, value >= min && value <= max, $"it must be a whole number from {min} to {max}.");

    public void Range(string field, double value, double min, double max) =>
        Require(field, value >= min && value <= max, $"it must be from {min} to {max}{NotClause(value)}.");

    public void Seconds(string field, double value, bool mayBeZero = false, double max = 3600)
    {
        var isValid = (mayBeZero && value == 0) || (value >= MinSeconds && value <= max);
        var orZero = mayBeZero ? "0, or " : "";
        Require(field, isValid, $"it must be {orZero}from {MinSeconds} to {max} s{NotClause(value)}.");
    }

    /// <summary>Checks an n-back task's share of targets. The first n of its items cannot be targets.</summary>
    public void TargetRate(double rate, int items, int n)
    {
        const string Field = "Targets (%)";
        var notClause = NotClause(Math.Round(100 * rate, 2));
        var isShare = rate is >= 0 and <= 1;
        if (n <= 0 || items <= n)
        {
            Require(Field, isShare, $"it must be from 0 to 100{notClause}.");
            return;
        }

        var targetsFit = Math.Round(rate * items, 9) <= items - n;
        var maxPercent = Math.Floor(100.0 * (items - n) / items);
        Require(
            Field,
            isShare && targetsFit,
            $"it must be from 0 to {maxPercent}{notClause}, since the first {n} cannot be targets."
        );
    }

    public void Text(string field, string? text, int limit, bool required)
    {
        Require(field, !required || !string.IsNullOrWhiteSpace(text), "it is empty.");
        var length = text?.Length ?? 0;
        Require(field, length <= limit, $"it has {length} characters; the most is {limit}.");
        Require(field, !TypedText.HasControlCharacter(text ?? ""), "it holds an invisible control character.");
    }

    public void Media(string field, MediaRef? media)
    {
        if (media is not null)
        {
            Require(field, MediaRef.IsHash(media.Hash), "it does not name an uploaded file.");
            Text(field, media.Name, limit: 255, required: true);
        }
    }

    /// <summary>Returns the end of a message that quotes the wrong value, such as ", not 12".</summary>
    private static string NotClause(double value) => double.IsFinite(value) ? $", not {value}" : "";
}
