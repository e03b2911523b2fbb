namespace NirsLab.Signal.Eeg;

/// <summary>
/// Subtracts from each scalp channel the mean of those reference electrodes that have a value at that sample.
/// </summary>
[Step(
    "reference",
    "EEG reference",
    "Measures each electrode against the common average, or against chosen electrodes."
)]
internal sealed record EegReference(
    [Setting("electrodes", "Electrodes, such as M1+M2 (empty for the common average)")] string Electrodes = ""
) : Stage
{
    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Eeg];

    public override string Describe() =>
        string.IsNullOrWhiteSpace(Electrodes) ? "common average reference" : $"reference to {Electrodes}";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var scalp = ElectrodeColumns.OnScalp(input);
        var chosen = ElectrodeColumns.Named(input, Electrodes, reason => Refusal($"electrodes {reason}"));
        if (scalp.Length < 2 && chosen.Length == 0)
        {
            throw Refusal("a common average needs at least two scalp channels. Name a reference in electrodes.");
        }

        return new Run(input, scalp, chosen);
    }

    /// <summary>Re-references each sample by itself.</summary>
    private sealed class Run(StreamInfo stream, int[] scalp, int[] chosen) : StageRun
    {
        public override StreamInfo Output => stream;

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            block.Values.CopyTo(output.Values, 0);
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var row = output.Values.AsSpan(sample * block.ChannelCount, block.ChannelCount);

                // The common average stands in for chosen electrodes that are all missing, so that one loose lead does
                // not turn every channel into NaN.
                var reference = KnownMean(row, chosen);
                if (!double.IsFinite(reference))
                {
                    reference = KnownMean(row, scalp);
                }

                foreach (var column in scalp)
                {
                    row[column] = double.IsFinite(row[column]) ? row[column] - reference : double.NaN;
                }
            }

            return output;
        }

        private static double KnownMean(ReadOnlySpan<double> row, int[] columns)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var column in columns)
            {
                if (double.IsFinite(row[column]))
                {
                    sum += row[column];
                    count++;
                }
            }

            return sum / count;
        }
    }
}
