using System.Diagnostics;
using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Spectra;

namespace NirsLab.Signal.Modes;

/// <summary>The band whose modes the mode filter keeps.</summary>
public enum ModeBand
{
    /// <summary>0.01–0.08 Hz, where a block response lies.</summary>
    Response,

    /// <summary>0.1–0.8 Hz, as first published. It keeps breathing, and drops most of a block response.</summary>
    Published,

    Custom,
}

/// <summary>Keeps the empirical modes that have over half of their power in a band.</summary>
[Step(
    "emd",
    "Mode filter",
    "Splits each channel into empirical modes, and keeps those with over half their power in a band.",
    Role = StageRole.Filter
)]
public sealed record ModeFilter(
    [Setting("band", "Band")] ModeBand Band = ModeBand.Response,
    [Setting("low", "Custom low (Hz)", Min = 0)] double LowHz = 0.01,
    [Setting("high", "Custom high (Hz)", Above = 0)] double HighHz = 0.08,
    [Setting("threshold", "Sifting threshold", Above = 0, Max = 1)] double Threshold = 0.02
) : Stage
{
    private const double MinShareInBand = 0.5;
    private static readonly (double Low, double High) ResponseBandHz = (0.01, 0.08);
    private static readonly (double Low, double High) PublishedBandHz = (0.1, 0.8);

    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override bool KeepsLevel => false;

    private (double Low, double High) Limits =>
        Band switch
        {
            ModeBand.Response => ResponseBandHz,
            ModeBand.Published => PublishedBandHz,
            ModeBand.Custom => (LowHz, HighHz),
            _ => throw new UnreachableException($"The band {Band} has no limits."),
        };

    public override string Describe() =>
        $"empirical mode decomposition, keeping modes with over half their power in {Limits.Low}–{Limits.High} Hz";

    protected override void CheckTogether()
    {
        if (LowHz >= HighHz)
        {
            throw Refusal($"low ({LowHz} Hz) must be below high ({HighHz} Hz).");
        }

        if (Band != ModeBand.Custom && (LowHz, HighHz) != ResponseBandHz)
        {
            throw Refusal("low and high count only when the band is custom.");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        RequireBelowNyquist("the band's upper edge", Limits.High, input);
        return WholeRun.PerChannel(
            input,
            values => Filter(values, input.RateHz, context.Cancellation),
            context.Cancellation
        );
    }

    private double[] Filter(double[] values, double rateHz, CancellationToken cancellation)
    {
        var modes = Emd.Decompose(values, Threshold, cancellation).SkipLast(1);
        var kept = modes.Where(mode => ShareInBand(mode, rateHz) > MinShareInBand).ToList();
        return [.. values.Select((_, sample) => kept.Sum(mode => mode[sample]))];
    }

    private double ShareInBand(double[] mode, double rateHz)
    {
        // The segment is the longest power of two that fits, for which the FFT is fastest.
        var spectrum = Welch.Of(mode, rateHz, 1 << (int)Math.Log2(mode.Length));
        bool IsInBand(double hertz) => hertz >= Limits.Low && hertz <= Limits.High;
        var inBand = spectrum.Density.Where((_, bin) => IsInBand(spectrum.FrequenciesHz[bin]));
        return inBand.Sum() / spectrum.Density.Sum();
    }
}
