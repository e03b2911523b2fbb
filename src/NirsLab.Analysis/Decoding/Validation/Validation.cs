using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>How good a decoder is, on trials that it did not learn from.</summary>
/// <param name="Confusion">A row for each true class, and a column for each decision.</param>
/// <param name="Rocs">Each class against the others.</param>
public sealed record Validation(
    string Scheme,
    Accuracy Accuracy,
    int Permutations,
    int[][] Confusion,
    IReadOnlyList<Roc> Rocs,
    double BitsPerMinute
)
{
    /// <summary>The number of windows that the recording does not cover.</summary>
    public int Incomplete { get; init; }

    /// <summary>The number of windows with too many bad channels. They are not in the accuracy.</summary>
    public int Abstained { get; init; }

    public IReadOnlyList<PartAccuracy> Parts { get; init; } = [];

    public IReadOnlyList<TimedAccuracy> OverTime { get; init; } = [];

    public IReadOnlyList<ChannelInformation> Channels { get; init; } = [];

    public string Verdict() =>
        Accuracy.BeatsChance()
            ? $"This decoder beats chance: {Figures(Accuracy)}."
            : $"This decoder is not shown to beat chance: {Figures(Accuracy)}.";

    /// <summary>Returns what should make a reader doubt the accuracy.</summary>
    public IReadOnlyList<string> Warnings()
    {
        var warnings = new List<string>();
        foreach (var part in Parts)
        {
            var rivalsDecoder = part.Accuracy.BeatsChance() && part.Accuracy.Balanced >= Accuracy.Low;
            if (part.IsControl && rivalsDecoder)
            {
                warnings.Add(
                    $"{part.Name} alone reach {part.Accuracy.Balanced:0%} (p = {part.Accuracy.PValue:0.000}), "
                        + "about as much as the decoder. They see no brain, so its signal may not be the brain's."
                );
            }
        }

        if (Abstained != 0)
        {
            warnings.Add(
                $"It abstained on {Abstained} of {Abstained + Accuracy.Trials} trials, "
                    + "for bad channels. The accuracy is of the others."
            );
        }

        return warnings;
    }

    public static string Figures(Accuracy accuracy) =>
        $"{accuracy.Balanced:0%} balanced accuracy on {accuracy.Trials} trials (95% interval {accuracy.Low:0%} "
        + $"to {accuracy.High:0%}), where chance is {accuracy.Chance:0%}; p = {accuracy.PValue:0.000}";
}
