using System.Text.Json;
using NirsLab.Signal.Filters;
using NirsLab.Signal.Optics;

namespace NirsLab.Signal;

/// <summary>A pipeline as it is saved: stages for light, from intensity on, and stages for EEG.</summary>
/// <param name="IsLive">Whether it is for running sessions, and so takes causal stages only.</param>
public sealed record PipelineDesign(string Name, bool IsLive, IReadOnlyList<Stage> Optical, IReadOnlyList<Stage> Eeg)
{
    private const int CurrentFormatVersion = 1;
    private const int MostStages = 40;

    internal static PipelineDesign Live { get; } = Standard("Default live", IntensityReference.Running, new BandPass());

    // Even padding, since recordings often begin or end with an outlier.
    internal static PipelineDesign Review { get; } =
        Standard(
            "Default review",
            IntensityReference.Mean,
            new BandPass(Phase: FilterPhase.Zero, Padding: FilterPadding.Even)
        );

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    internal static PipelineDesign Read(string json)
    {
        try
        {
            var design = StoredJson.Read<PipelineDesign>(json);
            if (design.FormatVersion > CurrentFormatVersion)
            {
                throw new InputException("It was written by a newer NirsLab. Update NirsLab to use it.");
            }

            if (
                design is not { Name: not null, Optical: not null, Eeg: not null }
                || !design.Optical.Concat(design.Eeg).All(stage => stage is not null)
            )
            {
                throw new InputException(
                    "It is not a pipeline: it needs a name, and the lists \"optical\" and \"eeg\"."
                );
            }

            return design;
        }
        catch (JsonException error)
        {
            throw new InputException($"It is not a pipeline: {error.Message}", error);
        }
    }

    internal Pipeline For(StreamKind input) =>
        input switch
        {
            StreamKind.Eeg => new Pipeline(Eeg),
            StreamKind.Aux => new Pipeline([]),
            _ => new Pipeline(Optical).For(input),
        };

    /// <summary>Everything that keeps it from being saved or run.</summary>
    internal IReadOnlyList<string> Problems()
    {
        string?[] whole =
        [
            Optical.Count + Eeg.Count > MostStages ? $"A pipeline may have at most {MostStages} stages." : null,
            IsLive
            && Optical.Aggregate(StreamKind.Intensity, (kind, stage) => stage.Gives(kind)) != StreamKind.Hemoglobin
                ? "A live pipeline must end in hemoglobin, for the map and the detector. It needs Optical density and then Beer-Lambert."
                : null,
        ];
        return
        [
            .. new Pipeline(Optical)
                .Objections(StreamKind.Intensity, IsLive)
                .Concat(new Pipeline(Eeg).Objections(StreamKind.Eeg, IsLive))
                .Concat(whole)
                .OfType<string>(),
        ];
    }

    private static PipelineDesign Standard(string name, IntensityReference reference, BandPass filter) =>
        new(
            name,
            filter.IsCausal,
            [new OpticalDensity(reference), new BeerLambert(), filter],
            [filter with { LowHz = 1, HighHz = 40, Order = 4 }]
        );
}
