using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>One window of training data.</summary>
/// <param name="Cue">A task window and its rest window share this number, which rises with time.</param>
/// <param name="Span">All of the time that its features were taken from.</param>
/// <param name="Summaries">By <see cref="Source"/>; null where there is none.</param>
internal sealed record Trial(int Recording, int Cue, int Label, (double From, double To) Span, double[]?[] Summaries)
{
    public double[] this[Source source] => Summaries[(int)source]!;

    public bool Has(Source[] sources) => Array.TrueForAll(sources, source => Summaries[(int)source] is not null);

    public bool Overlaps(Trial other) =>
        Recording == other.Recording && Span.From < other.Span.To - 1e-6 && other.Span.From < Span.To - 1e-6;
}
