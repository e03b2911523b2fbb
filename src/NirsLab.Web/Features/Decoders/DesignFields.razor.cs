using Microsoft.AspNetCore.Components;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Signal;

namespace NirsLab.Web.Features.Decoders;

/// <summary>The fields in which a user chooses a decoder's signals, features and classifier.</summary>
public sealed partial class DesignFields
{
    private static readonly (Signals, string)[] SignalOptions =
    [
        (new Signals(UsesLight: true, UsesEeg: true), "fNIRS and EEG"),
        (new Signals(UsesLight: true, UsesEeg: false), "fNIRS"),
        (new Signals(UsesLight: false, UsesEeg: true), "EEG"),
    ];

    private static readonly (Chromophore, string)[] Chromophores = [(Chromophore.Hbo, "HbO"), (Chromophore.Hbr, "HbR")];

    private static readonly (IReadOnlyList<Band>, string)[] RhythmOptions =
    [
        (EegFeatures.Movement, "Movement: 8–30 Hz"),
        (EegFeatures.Workload, "Workload: theta and alpha"),
    ];

    private static readonly (bool, string)[] EegFeatureOptions =
    [
        (true, "Common spatial patterns"),
        (false, "Band power"),
    ];

    [Parameter, EditorRequired]
    public DecoderDesign Design { get; set; } = null!;

    [Parameter]
    public EventCallback<DecoderDesign> DesignChanged { get; set; }

    /// <summary>The default design, which uses every signal that the sessions have.</summary>
    [Parameter, EditorRequired]
    public DecoderDesign Default { get; set; } = null!;

    /// <summary>Whether rest is one of the classes, and so needs windows of its own.</summary>
    [Parameter]
    public bool HasRestClass { get; set; }

    [Parameter]
    public IReadOnlyList<PipelineDesign> Pipelines { get; set; } = [];

    private static IEnumerable<(ClassifierKind, string)> ClassifierOptions =>
        ClassifierCatalog.All.Select(classifier => (classifier.Kind, classifier.Title));

    private IEnumerable<(PipelineDesign, string)> PipelineOptions =>
        Pipelines.Prepend(Default.Pipeline).Select(pipeline => (pipeline, pipeline.Name));

    private Signals ChosenSignals => new(Design.Optical is not null, Design.Eeg is not null);

    /// <summary>Adds an item to the chosen ones, or removes it if it is among them.</summary>
    private static T[] Toggled<T>(IReadOnlyList<T> chosen, T item)
    {
        var toggled = new SortedSet<T>(chosen);
        toggled.SymmetricExceptWith([item]);
        return [.. toggled];
    }

    private Task SetAsync(DecoderDesign design) => DesignChanged.InvokeAsync(design);

    private Task SetAsync(OpticalFeatures light) => SetAsync(Design with { Optical = light });

    private Task SetAsync(EegFeatures eeg) => SetAsync(Design with { Eeg = eeg });

    private Task ToggleAsync(OpticalFeatures light, WindowStatistic statistic) =>
        SetAsync(light with { Statistics = Toggled(light.Statistics, statistic) });

    private Task ToggleAsync(OpticalFeatures light, Chromophore chromophore) =>
        SetAsync(light with { Chromophores = Toggled(light.Chromophores, chromophore) });

    private Task ChooseRhythmsAsync(EegFeatures eeg, IReadOnlyList<Band> bands) =>
        SetAsync(eeg with { Bands = bands, SensorimotorOnly = bands == EegFeatures.Movement });

    private Task ChooseSignals(Signals signals)
    {
        var light = Design.Optical ?? Default.Optical;
        var eeg = Design.Eeg ?? Default.Eeg;
        return SetAsync(Design with { Optical = signals.UsesLight ? light : null, Eeg = signals.UsesEeg ? eeg : null });
    }

    private sealed record Signals(bool UsesLight, bool UsesEeg);
}
