using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>One window of training data.</summary>
/// <param name="Cue">A task window and its rest window share this number, which rises with time.</param>
/// <param name="Span">All of the time that its features were taken from.</param>
/// <param name="Summaries">
/// The window's summaries, indexed by <see cref="Modality"/>, with null where there is none.
/// </param>
internal sealed record Trial(int Recording, int Cue, int Label, (double From, double To) Span, double[]?[] Summaries)
{
    // Windows that only touch do not overlap, whatever the rounding.
    private const double ToleranceSeconds = 1e-6;

    public double[] this[Modality modality] => Summaries[(int)modality]!;

    public bool Has(Modality[] modalities) =>
        Array.TrueForAll(modalities, modality => Summaries[(int)modality] is not null);

    public bool Overlaps(Trial other) =>
        Recording == other.Recording
        && Span.From < other.Span.To - ToleranceSeconds
        && other.Span.From < Span.To - ToleranceSeconds;
}
