using System.Diagnostics;
using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>
/// Holds everything that a decoder learns: its channels, spatial filters, scaling and rule. <see cref="Fit"/> is the
/// only place where learning happens.
/// </summary>
/// <param name="Maps">The feature map of each modality.</param>
/// <param name="Gains">What each feature is multiplied by, after its centre is taken off.</param>
/// <param name="Rule">Null when training found no usable channel.</param>
internal sealed record TrainedClassifier(
    [property: JsonPropertyName("sources")] Modality[] Modalities,
    FeatureMap[] Maps,
    double[] Centres,
    double[] Gains,
    LinearRule? Rule = null
)
{
    private const double MaxMissingShare = 0.5;

    /// <summary>
    /// What the scores are multiplied by before the softmax. It calibrates the probabilities, and changes no decision.
    /// </summary>
    [JsonPropertyName("sharpness")]
    public double InverseTemperature { get; init; } = 1;

    public static TrainedClassifier Fit(
        DecoderDesign design,
        Modality[] modalities,
        IReadOnlyList<Trial> training,
        int[] labels
    )
    {
        var maps = Array.ConvertAll(modalities, modality => LearnMap(design, modality, training, labels));
        double[][] rows = [.. training.Select(trial => JoinedFeatures(modalities, maps, trial.Summaries))];
        int[] widths = [.. maps.Zip(modalities, (map, modality) => map.Features(training[0][modality]).Length)];
        var (centres, gains) = FeatureScaling.Fit(rows, labels, design.Classes.Count, widths);
        var trained = new TrainedClassifier(modalities, maps, centres, gains);
        if (rows[0].Length == 0)
        {
            return trained;
        }

        foreach (var row in rows)
        {
            trained.Scale(row);
        }

        int[] cues = [.. training.Select(trial => trial.Cue)];
        var data = new LabelledFeatures(rows, labels, cues, design.Classes.Count);
        return trained with { Rule = ClassifierCatalog.Of(design.Classifier).Fit(data) };
    }

    /// <summary>Returns the softmax of the scores.</summary>
    public static double[] Probabilities(double[] scores, double inverseTemperature)
    {
        var highest = scores.Max();
        var odds = Array.ConvertAll(scores, score => Math.Exp(inverseTemperature * (score - highest)));
        var total = odds.Sum();
        return Array.ConvertAll(odds, value => value / total);
    }

    /// <summary>Returns the first modality that has too many bad channels to decide on, or null if none has.</summary>
    /// <param name="summaries">A window's summaries, indexed by <see cref="Modality"/>.</param>
    public Modality? UnusableModality(double[]?[] summaries)
    {
        for (var index = 0; index < Modalities.Length; index++)
        {
            var modality = Modalities[index];
            if (Maps[index].MissingShare(summaries[(int)modality]!) > MaxMissingShare)
            {
                return modality;
            }
        }

        return null;
    }

    /// <summary>Returns each class's score for a window, or null to abstain.</summary>
    public double[]? Scores(double[]?[] summaries)
    {
        if (Rule is null || UnusableModality(summaries) is not null)
        {
            return null;
        }

        var row = JoinedFeatures(Modalities, Maps, summaries);
        Scale(row);
        return Rule.Scores(row);
    }

    private static FeatureMap LearnMap(
        DecoderDesign design,
        Modality modality,
        IReadOnlyList<Trial> training,
        int[] labels
    )
    {
        double[][] summaries = [.. training.Select(trial => trial[modality])];
        return modality switch
        {
            Modality.Light or Modality.Scalp => PickedFeatures.OfPairs(
                summaries,
                labels,
                design.RestClass(),
                design.Optical!
            ),
            Modality.Eeg => SpatialFilters.Learn(summaries, labels, design.Classes.Count, design.Eeg!),
            Modality.Motion => PickedFeatures.Present(summaries, summaries[0].Length),
            _ => throw new UnreachableException($"The modality {modality} has no feature map."),
        };
    }

    private static double[] JoinedFeatures(Modality[] modalities, FeatureMap[] maps, double[]?[] summaries)
    {
        if (modalities.Length == 1)
        {
            return maps[0].Features(summaries[(int)modalities[0]]!);
        }

        return [.. modalities.SelectMany((modality, index) => maps[index].Features(summaries[(int)modality]!))];
    }

    /// <summary>
    /// Scales features in place. A missing feature becomes 0, which lies midway between the classes and so favours
    /// none.
    /// </summary>
    private void Scale(double[] row)
    {
        TensorPrimitives.Subtract<double>(row, Centres, row);
        TensorPrimitives.Multiply<double>(row, Gains, row);
        for (var feature = 0; feature < row.Length; feature++)
        {
            row[feature] = double.IsFinite(row[feature]) ? row[feature] : 0;
        }
    }
}
