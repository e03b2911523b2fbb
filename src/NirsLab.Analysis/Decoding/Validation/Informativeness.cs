using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>Which channels differ between the classes. It describes all trials, and nothing is learned from it.</summary>
internal static class Informativeness
{
    public static IReadOnlyList<ChannelInformation> Of(DecoderDesign design, DecoderInputs inputs, List<Trial> trials)
    {
        var each = design.Optical is null ? 0 : HemoglobinLens.FeaturesPerPair(design.Optical);
        var size = inputs.Electrodes.Count;
        var pairs = inputs.Pairs.Select(
            (pair, place) =>
                new ChannelInformation(
                    $"{pair}",
                    IsEeg: false,
                    Enumerable
                        .Range(place * each, each)
                        .Max(index => Explained(trials, trial => trial[Source.Light][index]))
                )
        );
        var electrodes = inputs.Electrodes.Select(
            (label, place) =>
                new ChannelInformation(
                    label,
                    IsEeg: true,
                    design
                        .Eeg!.Bands.Select(
                            (_, band) =>
                                Explained(trials, trial =>
                                    Math.Log(trial[Source.Eeg][(band * size * size) + (place * (size + 1))])
                                )
                        )
                        .Max()
                )
        );
        return [.. pairs.Concat(electrodes).OrderByDescending(channel => channel.Explained)];
    }

    private static double Explained(List<Trial> trials, Func<Trial, double> feature)
    {
        var values = trials
            .Select(trial => (trial.Label, Value: feature(trial)))
            .Where(entry => double.IsFinite(entry.Value))
            .ToList();
        if (2 * values.Count < trials.Count)
        {
            return 0;
        }

        var mean = values.Average(entry => entry.Value);
        var total = values.Sum(entry => Math.Pow(entry.Value - mean, 2));
        return total > 0
            ? values
                .GroupBy(entry => entry.Label, entry => entry.Value)
                .Sum(own => own.Count() * Math.Pow(own.Average() - mean, 2)) / total
            : 0;
    }
}
