namespace NirsLab.Signal.Filters;

/// <summary>A stage that runs second-order sections on every channel: forwards, or forwards and backwards.</summary>
public abstract record RecursiveFilter(FilterPhase Phase, FilterPadding Padding) : Stage
{
    // A cut-off below this share of the rate puts the poles so close to 1 that rounding errors decide the response.
    private const double MinShareOfRate = 1e-7;

    public override bool IsCausal => Phase == FilterPhase.Causal;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public sealed override string Describe()
    {
        if (IsCausal)
        {
            return $"causal {DescribeDesign()}";
        }

        var padding = Padding == FilterPadding.Even ? ", with the recording mirrored at its ends" : "";
        return $"zero-phase {DescribeDesign()}{padding}";
    }

    protected sealed override StageRun Begin(StreamInfo input, StageContext context)
    {
        var (sections, passedHz) = Design(input);
        return IsCausal
            ? new CausalFilterRun(input, sections, passedHz)
            : new ZeroPhaseFilterRun(input, sections, Padding, context.Cancellation);
    }

    private protected abstract string DescribeDesign();

    /// <summary>Returns the sections, and the frequency that stands for the pass band.</summary>
    private protected abstract (Biquad[] Sections, double PassedHz) Design(StreamInfo input);

    private protected void RequireDesignable(string setting, double hertz, StreamInfo input)
    {
        RequireBelowNyquist(setting, hertz, input);
        if (hertz < MinShareOfRate * input.RateHz)
        {
            throw Refusal(
                $"{setting} ({hertz} Hz) must be at least "
                    + $"{MinShareOfRate * input.RateHz:G3} Hz at this sample rate. Resample "
                    + "first."
            );
        }
    }
}
