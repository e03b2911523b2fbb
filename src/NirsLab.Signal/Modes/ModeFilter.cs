using NirsLab.Signal.Cleaning;
using NirsLab.Signal.Spectra;

namespace NirsLab.Signal.Modes;

internal enum ModeBand
{
    /// <summary>0.01–0.08 Hz, where a block response lies.</summary>
    Response,

    /// <summary>0.1–0.8 Hz, as first published. It keeps breathing, and drops most of a block response.</summary>
    Published,

    Custom,
}

[Step(
    "emd",
    "Mode filter",
    "Splits each channel into empirical modes, and keeps those with over half their power in a band."
)]
internal sealed record ModeFilter(
    [Setting("band", "Band")] ModeBand Band = ModeBand.Response,
    [Setting("low", "Custom low (Hz)", Min = 0)] double LowHz = 0.01,
    [Setting("high", "Custom high (Hz)", Above = 0)] double HighHz = 0.08,
    [Setting("threshold", "Sifting threshold", Above = 0, Max = 1)] double Threshold = 0.02
) : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes =>
        [StreamKind.OpticalDensity, StreamKind.Hemoglobin, StreamKind.Eeg];

    public override bool KeepsLevel => false;

    private (double Low, double High) Limits =>
        Band switch
        {
            ModeBand.Response => (0.01, 0.08),
            ModeBand.Published => (0.1, 0.8),
            _ => (LowHz, HighHz),
        };

    public override string Describe() =>
        $"empirical mode decomposition, keeping modes with over half their power in {Limits.Low}–{Limits.High} Hz";

    protected override void CheckTogether()
    {
        if (LowHz >= HighHz || (Band != ModeBand.Custom && (LowHz, HighHz) != (0.01, 0.08)))
        {
            throw Refusal(
                LowHz >= HighHz
                    ? $"low ({LowHz} Hz) must be below high ({HighHz} Hz)."
                    : "low and high count only when the band is custom."
            );
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        RequireBelowNyquist("the band's upper edge", Limits.High, input);
        return WholeRun.PerChannel(input, values =>
        {
            var kept = Emd.Decompose(values, Threshold)
                .SkipLast(1)
                .Where(mode => ShareInBand(mode, input.RateHz) > 0.5)
                .ToList();
            return [.. values.Select((_, sample) => kept.Sum(mode => mode[sample]))];
        });
    }

    private double ShareInBand(double[] mode, double rateHz)
    {
        // A power of two is the fast length.
        var spectrum = Welch.Of(mode, rateHz, 1 << (int)Math.Log2(mode.Length));
        return spectrum
                .Density.Where(
                    (_, bin) => spectrum.FrequenciesHz[bin] >= Limits.Low && spectrum.FrequenciesHz[bin] <= Limits.High
                )
                .Sum() / spectrum.Density.Sum();
    }
}
