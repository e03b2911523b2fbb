using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>
/// Finds which channels differ between the classes. The result is only shown, and the decoder never uses it, so it may
/// be taken from all trials.
/// </summary>
internal static class Informativeness
{
    /// <summary>Returns every channel, with the most informative first.</summary>
    public static IReadOnlyList<ChannelInformation> Of(DecoderDesign design, DecoderInputs inputs, List<Trial> trials)
    {
        var channels = new List<ChannelInformation>();
        foreach (var (channelIndex, pair) in inputs.Pairs.Index())
        {
            var perPair = HemoglobinFeatureExtractor.FeaturesPerPair(design.Optical!);
            var features = Enumerable.Range(channelIndex * perPair, perPair);
            var explained = features.Max(index => Explained(trials, trial => trial[Modality.Light][index]));
            channels.Add(new ChannelInformation($"{pair}", IsEeg: false, explained));
        }

        var size = inputs.Electrodes.Count;
        foreach (var (channelIndex, label) in inputs.Electrodes.Index())
        {
            // An electrode's power lies on the diagonal of each band's covariance.
            var powers = design.Eeg!.Bands.Select(
                (_, band) => (band * size * size) + (channelIndex * size) + channelIndex
            );
            var explained = powers.Max(index => Explained(trials, trial => Math.Log(trial[Modality.Eeg][index])));
            channels.Add(new ChannelInformation(label, IsEeg: true, explained));
        }

        return [.. channels.OrderByDescending(channel => channel.Explained)];
    }

    /// <summary>Returns the share of a feature's variance that lies between the classes.</summary>
    private static double Explained(List<Trial> trials, Func<Trial, double> feature)
    {
        var values = trials
            .Select(trial => (trial.Label, Value: feature(trial)))
            .Where(entry => double.IsFinite(entry.Value))
            .ToList();
        var isMostlyMissing = 2 * values.Count < trials.Count;
        if (isMostlyMissing)
        {
            return 0;
        }

        var mean = values.Average(entry => entry.Value);
        var total = values.Sum(entry => Math.Pow(entry.Value - mean, 2));
        var byClass = values.GroupBy(entry => entry.Label, entry => entry.Value);
        var between = byClass.Sum(ofClass => ofClass.Count() * Math.Pow(ofClass.Average() - mean, 2));
        return total > 0 ? between / total : 0;
    }
}
