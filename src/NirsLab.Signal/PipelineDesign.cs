using System.Diagnostics.CodeAnalysis;
using NirsLab.Signal.Catalog;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Optics;

namespace NirsLab.Signal;

/// <summary>A pipeline as it is saved: stages for light, from intensity on, and stages for EEG.</summary>
/// <param name="IsLive">Whether it is for running sessions, and so takes causal stages only.</param>
public sealed record PipelineDesign(string Name, bool IsLive, IReadOnlyList<Stage> Optical, IReadOnlyList<Stage> Eeg)
{
    internal const int CurrentFormatVersion = 1;
    private const int MaxStages = 40;

    [Experimental(Unpromised.Member)]
    public static PipelineDesign Live { get; } = Standard("Default live", IntensityReference.Running, new BandPass());

    // The padding is even, since recordings often begin or end with an outlier.
    [Experimental(Unpromised.Member)]
    public static PipelineDesign Review { get; } =
        Standard(
            "Default review",
            IntensityReference.Mean,
            new BandPass(Phase: FilterPhase.Zero, Padding: FilterPadding.Even)
        );

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    [Experimental(Unpromised.Member)]
    public static PipelineDesign Read(string json) => PipelineJson.Read(json);

    [Experimental(Unpromised.Member)]
    public Pipeline For(StreamKind input) =>
        input switch
        {
            StreamKind.Eeg => new Pipeline(Eeg),
            StreamKind.Aux => new Pipeline([]),
            _ => new Pipeline(Optical).For(input),
        };

    /// <summary>Returns everything that keeps the design from being saved or run.</summary>
    [Experimental(Unpromised.Member)]
    public IReadOnlyList<string> Problems()
    {
        var opticalErrors = new Pipeline(Optical).StageErrors(StreamKind.Intensity, IsLive);
        var eegErrors = new Pipeline(Eeg).StageErrors(StreamKind.Eeg, IsLive);
        var problems = opticalErrors.Concat(eegErrors).OfType<string>().ToList();
        if (Optical.Count + Eeg.Count > MaxStages)
        {
            problems.Add($"A pipeline may have at most {MaxStages} stages.");
        }

        if (IsLive && OpticalOutputKind() != StreamKind.Hemoglobin)
        {
            problems.Add(
                "A live pipeline must end in hemoglobin, for the map and the detector. "
                    + "It needs Optical density and then Beer-Lambert."
            );
        }

        return problems;
    }

    private StreamKind OpticalOutputKind() =>
        Optical.Aggregate(StreamKind.Intensity, (kind, stage) => stage.Gives(kind));

    private static PipelineDesign Standard(string name, IntensityReference reference, BandPass filter) =>
        new(
            name,
            filter.IsCausal,
            [new OpticalDensity(reference), new BeerLambert(), filter],
            [filter with { LowHz = 1, HighHz = 40, Order = 4 }]
        );
}
