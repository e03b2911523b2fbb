namespace NirsLab.Formats.Edf;

/// <summary>Holds what the header says of one signal.</summary>
/// <param name="Offset">Where the signal's first byte lies within a record.</param>
/// <param name="Scale">The scale, or null where the header's ranges give none.</param>
internal sealed record EdfSignal(
    int Number,
    string Label,
    string Transducer,
    string Unit,
    int SamplesPerRecord,
    long Offset,
    EdfScale? Scale
)
{
    public bool IsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";

    /// <summary>Gets whether the signal holds measured samples, and not annotations.</summary>
    public bool HasSamples => !IsAnnotations && SamplesPerRecord > 0;
}
