using System.Diagnostics;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Spectra;

namespace NirsLab.Signal.Eeg;

/// <summary>Which part of the analytic signal the Hilbert stage gives.</summary>
internal enum HilbertOutput
{
    Envelope,
    Phase,
}

/// <summary>Replaces each channel by the envelope or the phase of its analytic signal.</summary>
[Step("hilbert", "Hilbert transform", "Gives a rhythm's envelope or phase. Band-pass first.")]
internal sealed record Hilbert([Setting("output", "Output")] HilbertOutput Output = HilbertOutput.Envelope) : Stage
{
    private const string Radians = "rad";

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Eeg];

    public override bool KeepsLevel => false;

    public override string Describe() =>
        Output switch
        {
            HilbertOutput.Envelope => "Hilbert envelope",
            HilbertOutput.Phase => "Hilbert phase",
            _ => throw new UnreachableException($"The output {Output} has no wording."),
        };

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var output = input;
        if (Output == HilbertOutput.Phase)
        {
            output = input with { Channels = [.. input.Channels.Select(channel => channel with { Unit = Radians })] };
        }

        return WholeRun.InParallel(output, (values, _) => Transform(values), context.Cancellation);
    }

    private double[] Transform(double[] values)
    {
        var analytic = AnalyticSignal.Of(values);
        return Array.ConvertAll(analytic, value => Output == HilbertOutput.Phase ? value.Phase : value.Magnitude);
    }
}
