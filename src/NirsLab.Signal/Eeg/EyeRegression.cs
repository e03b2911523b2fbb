namespace NirsLab.Signal.Eeg;

internal enum EyeFit
{
    /// <summary>Least squares over the past, with older samples counting less.</summary>
    Recursive,

    Offline,
}

/// <summary>Takes off each channel what the eye channels together explain. Those pass unchanged.</summary>
[Step("eye-regression", "Eye regression", "Removes blinks and eye movements, as the channels near the eyes see them.")]
internal sealed record EyeRegression(
    [Setting("channels", "Eye channels, such as Fp1+Fp2 (empty for EOG, or else frontopolar)")] string Channels = "",
    [Setting("fit", "Fit")] EyeFit Fit = EyeFit.Recursive,
    [Setting("memory", "Memory, if recursive (s)", Min = 5, Max = 3600)] double MemorySeconds = 60
) : Stage
{
    // The work per sample grows with the cube of their number.
    private const int MostEyeChannels = 8;

    // A fit on less than this would follow the brain's own rhythms.
    private const double WarmUpSeconds = 2;

    public override bool IsCausal => Fit == EyeFit.Recursive;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Eeg];

    public override string Describe() =>
        $"regression on {(string.IsNullOrWhiteSpace(Channels) ? "the EOG or frontopolar channels" : Channels)}, "
        + (
            IsCausal
                ? $"by recursive least squares with a memory of {MemorySeconds} s"
                : "fitted on the whole recording"
        );

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var eyes = ElectrodeColumns.Named(input, Channels, reason => Refusal($"channels {reason}"))
            is { Length: > 0 } named
            ? named
            : ElectrodeColumns.AtEyes(input);
        if (eyes.Length == 0)
        {
            throw Refusal("there is no EOG or frontopolar channel. Name those nearest the eyes in channels.");
        }

        if (eyes.Length > MostEyeChannels)
        {
            throw Refusal(
                $"it takes at most {MostEyeChannels} eye channels, not {eyes.Length}. Name fewer in channels."
            );
        }

        return new Run(input, eyes, this);
    }

    private sealed class Run(StreamInfo stream, int[] eyes, EyeRegression settings) : StageRun
    {
        private readonly (int Column, RunningRegression Fit)[] _targets =
        [
            .. Enumerable
                .Range(0, stream.Channels.Count)
                .Except(eyes)
                .Select(column =>
                    (
                        column,
                        new RunningRegression(
                            eyes.Length,
                            settings.IsCausal ? Math.Exp(-1 / (settings.MemorySeconds * stream.RateHz)) : 1
                        )
                    )
                ),
        ];

        private readonly double[] _eyes = new double[eyes.Length];

        public override StreamInfo Output => stream;

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            block.Values.CopyTo(output.Values, 0);
            for (var sample = 0; sample < block.SampleCount && !settings.IsCausal; sample++)
            {
                ReadEyes(block, sample);
                Learn(block, sample);
            }

            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                ReadEyes(block, sample);
                if (settings.IsCausal)
                {
                    Learn(block, sample);
                }

                foreach (var (column, fit) in _targets)
                {
                    ref var value = ref output.Values[(sample * block.ChannelCount) + column];
                    var trust = settings.IsCausal ? Math.Min(1, fit.Count / (WarmUpSeconds * stream.RateHz)) : 1;
                    value = double.IsFinite(value) ? value - (trust * fit.Explained(_eyes)) : double.NaN;
                }
            }

            return output;
        }

        private void ReadEyes(SampleBlock block, int sample)
        {
            for (var eye = 0; eye < eyes.Length; eye++)
            {
                _eyes[eye] = block[sample, eyes[eye]];
            }
        }

        private void Learn(SampleBlock block, int sample)
        {
            foreach (var (column, fit) in _targets)
            {
                fit.Add(_eyes, block[sample, column]);
            }
        }
    }
}
