using System.CommandLine;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Web.Cli;

internal static class DecodeVerb
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Recordings with markers. Of several, each is left out in turn.",
            Arity = ArgumentArity.OneOrMore,
        };
        var classes = new Option<string>("--classes")
        {
            Description = "Marker labels. 1+2 pools two; rest is the rest window before the others' onsets.",
            HelpName = "A,B",
            Required = true,
        };
        var window = new Option<string?>("--window")
        {
            Description = "Seconds from the onset. Default: 3:13, or 0.5:3.5 for EEG alone.",
            HelpName = "FROM:TO",
        };
        var restWindow = new Option<string?>("--rest-window")
        {
            Description = "Default: as long as the window, and ending at the onset.",
            HelpName = "FROM:TO",
        };
        var classifier = new Option<ClassifierKind>("--classifier") { Description = "Default: CautiousLda." };
        var permutations = new Option<int?>("--permutations")
        {
            Description = "For the p-value. Default: 1000, or 200 with EEG or inner folds.",
            HelpName = "N",
        };
        var json = SharedOptions.Json();
        var command = new Command("decode", "Validate the default causal decoder on recordings.")
        {
            files,
            classes,
            window,
            restWindow,
            classifier,
            permutations,
            json,
        };
        var reading = new ReadingOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                List<TrainingRecording> recordings =
                [
                    .. parsed
                        .GetValue(files)!
                        .Select((path, index) => new TrainingRecording(path, $"{index}", reading.Read(parsed, path))),
                ];
                var labels = recordings
                    .SelectMany(recording => recording.Recording.Markers)
                    .Select(marker => marker.Label)
                    .ToHashSet();
                var design = DecoderDesign.DefaultFor(
                    [.. parsed.GetValue(classes)!.Split(',').Select(text => DecoderClass.Parse(text, labels))],
                    [.. recordings.Select(recording => (recording.Streams, recording.Recording.Montage))]
                );
                design = Windowed(design, parsed.GetValue(window), parsed.GetValue(restWindow)) with
                {
                    Classifier = parsed.GetValue(classifier),
                };
                var (_, validation) = await Task.Run(() =>
                    new Training(design, recordings, "file") { Permutations = parsed.GetValue(permutations) }.Run(
                        cancellation
                    )
                );
                terminal.Notices([
                    .. recordings.SelectMany(recording => recording.Recording.Notices).Distinct(),
                    .. validation.Warnings(),
                ]);
                Print(terminal, design, validation, parsed.GetValue(json));
            }
        );
        return command;
    }

    /// <summary>In a hybrid recording the windows are the light's, and the EEG keeps its own.</summary>
    private static DecoderDesign Windowed(DecoderDesign design, string? window, string? restWindow)
    {
        var task = window is null ? design.Optical?.Window ?? new EegFeatures().Window : TimeWindow.Parse(window);
        var rest = restWindow is null
            ? new TimeWindow(Math.Min(0, task.FromSeconds) - task.Seconds, Math.Min(0, task.FromSeconds))
            : TimeWindow.Parse(restWindow);
        return design.Optical is not null
            ? design with
            {
                Optical = design.Optical with { Window = task, RestWindow = rest },
            }
            : design with
            {
                Eeg = design.Eeg is null ? null : design.Eeg with { Window = task, RestWindow = rest },
            };
    }

    private static void Print(Terminal terminal, DecoderDesign design, Validation validation, bool asJson)
    {
        var accuracy = validation.Accuracy;
        var names = design.Classes.Select(entry => entry.Name).ToArray();
        if (asJson)
        {
            terminal.Json(
                new
                {
                    accuracy.Trials,
                    BalancedAccuracy = accuracy.Balanced,
                    accuracy.Chance,
                    Interval = new[] { accuracy.Low, accuracy.High },
                    accuracy.PValue,
                    validation.Scheme,
                    validation.Permutations,
                    Classes = names,
                    validation.Confusion,
                    AreaUnderRoc = validation.Rocs.Select(roc => roc.Area),
                    validation.BitsPerMinute,
                    validation.Incomplete,
                    validation.Abstained,
                    Alone = validation.Parts,
                    Warnings = validation.Warnings(),
                    Methods = design.Describe(),
                }
            );
            return;
        }

        terminal.Line(validation.Verdict());
        terminal.Line(
            $"Scheme: {validation.Scheme}, {validation.Permutations} permutations. {validation.BitsPerMinute:0.00} bits a minute."
        );
        validation
            .Parts.ToList()
            .ForEach(part => terminal.Line($"{part.Name} alone: {Validation.Figures(part.Accuracy)}."));
        terminal.Line();
        terminal.Table(
            ["True \\ decided", .. names],
            validation.Confusion.Select((row, truth) => (string[])[names[truth], .. row.Select(count => $"{count}")])
        );
        terminal.Line();
        terminal.Line(design.Describe());
    }
}
