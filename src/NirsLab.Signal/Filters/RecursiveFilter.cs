namespace NirsLab.Signal.Filters;

internal enum FilterPhase
{
    Causal,
    Zero,
}

/// <summary>How a zero-phase filter continues a recording past its ends.</summary>
internal enum FilterPadding
{
    /// <summary>Turned about the end sample, as SciPy does by default. An outlier there becomes a step, which rings.</summary>
    Odd,

    /// <summary>Mirrored in time. An end sample then weighs no more than any other.</summary>
    Even,
}

/// <summary>A stage that runs second-order sections on every channel: forwards, or forwards and backwards.</summary>
internal abstract record RecursiveFilter(FilterPhase Phase, FilterPadding Padding) : Stage
{
    // Below this share of the rate, rounding moves the poles by as much as they lie from 1.
    private const double LowestShareOfRate = 1e-7;

    public override bool IsCausal => Phase == FilterPhase.Causal;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public sealed override string Describe() =>
        IsCausal
            ? $"causal {DescribeDesign()}"
            : $"zero-phase {DescribeDesign()}{(Padding == FilterPadding.Even ? ", with the recording mirrored at its ends" : "")}";

    protected sealed override StageRun Begin(StreamInfo input, StageContext context)
    {
        var (sections, passedHz) = Design(input);
        return IsCausal
            ? new CausalFilterRun(input, sections, passedHz)
            : new ZeroPhaseFilterRun(input, sections, Padding);
    }

    private protected abstract string DescribeDesign();

    /// <summary>The sections, and the frequency that stands for the pass band.</summary>
    private protected abstract (Biquad[] Sections, double PassedHz) Design(StreamInfo input);

    private protected void RequireWithinReach(string setting, double hertz, StreamInfo input)
    {
        RequireBelowNyquist(setting, hertz, input);
        if (hertz < LowestShareOfRate * input.RateHz)
        {
            throw Refusal(
                $"{setting} ({hertz} Hz) must be at least {LowestShareOfRate * input.RateHz:G3} Hz at this sample rate. Resample first."
            );
        }
    }
}
