namespace NirsLab.Signal.Eeg;

/// <summary>Which samples the regression on the eye channels is fitted to.</summary>
internal enum EyeFit
{
    /// <summary>The fit is by least squares over the past, with older samples counting less.</summary>
    Recursive,

    /// <summary>The fit is to the whole recording.</summary>
    Offline,
}

/// <summary>Takes off each channel what the eye channels together explain. The eye channels pass unchanged.</summary>
[Step("eye-regression", "Eye regression", "Removes blinks and eye movements, as the channels near the eyes see them.")]
internal sealed record EyeRegression(
    [Setting("channels", "Eye channels, such as Fp1+Fp2 (empty for EOG, or else frontopolar)")] string Channels = "",
    [Setting("fit", "Fit")] EyeFit Fit = EyeFit.Recursive,
    [Setting("memory", "Memory, if recursive (s)", Min = 5, Max = 3600)] double MemorySeconds = 60
) : Stage
{
    // The work per sample grows with the cube of their number.
    private const int MaxEyeChannels = 8;

    // The correction fades in over this time, since a fit to fewer samples would remove the brain's own rhythms.
    private const double WarmUpSeconds = 2;

    public override bool IsCausal => Fit == EyeFit.Recursive;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Eeg];

    public override string Describe()
    {
        var eyes = string.IsNullOrWhiteSpace(Channels) ? "the EOG or frontopolar channels" : Channels;
        var fit = IsCausal
            ? $"by recursive least squares with a memory of {MemorySeconds} s"
            : "fitted on the whole recording";
        return $"regression on {eyes}, {fit}";
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var named = ElectrodeColumns.Named(input, Channels, reason => Refusal($"channels {reason}"));
        var eyes = named.Length > 0 ? named : ElectrodeColumns.AtEyes(input);
        if (eyes.Length == 0)
        {
            throw Refusal("there is no EOG or frontopolar channel. Name those nearest the eyes in channels.");
        }

        if (eyes.Length > MaxEyeChannels)
        {
            throw Refusal(
                $"it takes at most {MaxEyeChannels} eye channels, not {eyes.Length}. Name fewer in channels."
            );
        }

        var forgetting = IsCausal ? Math.Exp(-1 / (MemorySeconds * input.RateHz)) : 1;
        return new Run(input, eyes, forgetting, IsCausal, context.Cancellation);
    }

    /// <summary>Keeps one regression for each channel that is not an eye channel.</summary>
    private sealed class Run(
        StreamInfo stream,
        int[] eyes,
        double forgetting,
        bool isCausal,
        CancellationToken cancellation
    ) : StageRun
    {
        private readonly (int Column, RunningRegression Fit)[] _targets =
        [
            .. Enumerable
                .Range(0, stream.Channels.Count)
                .Except(eyes)
                .Select(column => (column, new RunningRegression(eyes.Length, forgetting))),
        ];

        private readonly double[] _eyes = new double[eyes.Length];

        public override StreamInfo Output => stream;

        public override SampleBlock Process(SampleBlock block)
        {
            var output = OutputFor(block);
            block.Values.CopyTo(output.Values, 0);
            if (!isCausal)
            {
                for (var sample = 0; sample < block.SampleCount; sample++)
                {
                    ReadEyes(block, sample);
                    Learn(block, sample);
                }
            }

            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadEyes(block, sample);
                if (isCausal)
                {
                    Learn(block, sample);
                }

                foreach (var (column, fit) in _targets)
                {
                    ref var value = ref output.Values[(sample * block.ChannelCount) + column];
                    var fadeIn = isCausal ? Math.Min(1, fit.Count / (WarmUpSeconds * stream.RateHz)) : 1;
                    value = double.IsFinite(value) ? value - (fadeIn * fit.Explained(_eyes)) : double.NaN;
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
