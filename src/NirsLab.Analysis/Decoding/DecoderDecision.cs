using System.Text.Json.Serialization;

namespace NirsLab.Analysis.Decoding;

/// <summary>A trained decoder's decision on one window.</summary>
/// <param name="Seconds">When the window ended.</param>
/// <param name="CueSeconds">The onset of the cue that the window is timed from.</param>
/// <param name="CueLabel">Null for a sliding window.</param>
/// <param name="IsRestWindow">Whether the window is the rest before that cue.</param>
public sealed record DecoderDecision(
    double Seconds,
    double CueSeconds,
    string? CueLabel = null,
    bool IsRestWindow = false
)
{
    /// <summary>The index of the chosen class in the design, or null when the decoder abstained.</summary>
    public int? Choice { get; init; }

    /// <summary>Each class's probability, or null when the decoder abstained.</summary>
    public IReadOnlyList<double>? Probabilities { get; init; }

    /// <summary>Why the decoder abstained, or null when it decided.</summary>
    public string? Abstention { get; init; }

    [JsonIgnore]
    public bool IsSliding => CueLabel is null;

    /// <summary>Sorts decisions by time. Streams arrive in any order, so decisions are made in any order too.</summary>
    public static IReadOnlyList<DecoderDecision> InOrder(IEnumerable<DecoderDecision> decisions) =>
        [
            .. decisions
                .OrderBy(decision => decision.Seconds)
                .ThenBy(decision => decision.CueSeconds)
                .ThenBy(decision => decision.IsSliding)
                .ThenBy(decision => decision.IsRestWindow),
        ];

    /// <summary>Returns the right answer, or null for a sliding window, which has none.</summary>
    internal int? Truth(DecoderDesign design)
    {
        if (CueLabel is null)
        {
            return null;
        }

        return IsRestWindow ? design.RestClass() : design.ClassOf(CueLabel);
    }
}
