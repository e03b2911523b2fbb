using System.CommandLine;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Web.Cli;

/// <summary>Cross-validates the default causal decoder on recordings.</summary>
internal sealed class DecodeVerb : Verb
{
    private readonly Argument<string[]> _files;
    private readonly Option<string> _classes;
    private readonly Option<string?> _window;
    private readonly Option<string?> _restWindow;
    private readonly Option<ClassifierKind> _classifier;
    private readonly Option<int?> _permutations;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public DecodeVerb(Terminal terminal)
        : base("decode", "Validate the default causal decoder on recordings.", terminal)
    {
        _files = AddArgument<string[]>("FILE", "Recordings with markers. Of several, each is left out in turn.");
        _files.Arity = ArgumentArity.OneOrMore;
        _classes = AddOption<string>(
            "--classes",
            "Marker labels. 1+2 pools two; rest is the rest window before the others' onsets.",
            "A,B"
        );
        _classes.Required = true;
        _window = AddOption<string?>(
            "--window",
            "Seconds from the onset. Default: 3:13, or 0.5:3.5 for EEG alone.",
            "FROM:TO"
        );
        _restWindow = AddOption<string?>(
            "--rest-window",
            "Default: as long as the window, and ending at the onset.",
            "FROM:TO"
        );
        _classifier = AddOption<ClassifierKind>("--classifier", "Default: CautiousLda.");
        _permutations = AddOption<int?>(
            "--permutations",
            "For the p-value. Default: 1000, or 200 with EEG or inner folds.",
            "N"
        );
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var recordings = parsed
            .GetRequiredValue(_files)
            .Select((path, index) => new TrainingRecording(path, $"{index}", _reading.Read(parsed, path)))
            .ToList();
        var design = DesignOf(parsed, recordings);
        var training = new Training(design, recordings, "file") { Permutations = parsed.GetValue(_permutations) };
        var (_, validation) = await Task.Run(() => training.Run(cancellation), cancellation);

        Terminal.Notices(recordings.SelectMany(recording => recording.Recording.Notices).Distinct());
        Terminal.Notices(validation.Warnings());
        if (parsed.GetValue(_json))
        {
            PrintJson(design, validation);
        }
        else
        {
            PrintText(design, validation);
        }
    }

    private static string[] ClassNames(DecoderDesign design) => [.. design.Classes.Select(entry => entry.Name)];

    /// <summary>
    /// Returns a window as long as the task's that ends at the onset, or where the task's begins if that is earlier.
    /// </summary>
    private static TimeWindow RestBefore(TimeWindow task)
    {
        var endSeconds = Math.Min(0, task.FromSeconds);
        return new TimeWindow(endSeconds - task.Seconds, endSeconds);
    }

    private DecoderDesign DesignOf(ParseResult parsed, List<TrainingRecording> recordings)
    {
        var labels = recordings
            .SelectMany(recording => recording.Recording.Markers)
            .Select(marker => marker.Label)
            .ToHashSet();
        var classes = parsed.GetRequiredValue(_classes).Split(',').Select(text => DecoderClass.Parse(text, labels));
        var signals = recordings.Select(recording => (recording.Streams, recording.Recording.Montage));
        var design = DecoderDesign.DefaultFor([.. classes], [.. signals]) with
        {
            Classifier = parsed.GetValue(_classifier),
        };

        var defaultWindow = design.Optical?.Window ?? new EegFeatures().Window;
        var task = parsed.GetValue(_window) is { } window ? TimeWindow.Parse(window) : defaultWindow;
        var rest = parsed.GetValue(_restWindow) is { } restWindow ? TimeWindow.Parse(restWindow) : RestBefore(task);

        // In a hybrid recording the options set the fNIRS windows, and the EEG keeps its default windows.
        if (design.Optical is { } optical)
        {
            return design with { Optical = optical with { Window = task, RestWindow = rest } };
        }

        if (design.Eeg is { } eeg)
        {
            return design with { Eeg = eeg with { Window = task, RestWindow = rest } };
        }

        return design;
    }

    private void PrintJson(DecoderDesign design, Validation validation)
    {
        var accuracy = validation.Accuracy;
        Terminal.Json(
            new
            {
                accuracy.Trials,
                BalancedAccuracy = accuracy.Balanced,
                accuracy.Chance,
                Interval = new[] { accuracy.Low, accuracy.High },
                accuracy.PValue,
                validation.Scheme,
                validation.Permutations,
                Classes = ClassNames(design),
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
    }

    private void PrintText(DecoderDesign design, Validation validation)
    {
        Terminal.Line(validation.Verdict());
        Terminal.Line(
            $"Scheme: {validation.Scheme}, {validation.Permutations} permutations. "
                + $"{validation.BitsPerMinute:0.00} bits a minute."
        );
        foreach (var part in validation.Parts)
        {
            Terminal.Line($"{part.Name} alone: {Validation.Figures(part.Accuracy)}.");
        }

        var names = ClassNames(design);
        var rows = new List<string[]>();
        foreach (var (name, counts) in names.Zip(validation.Confusion))
        {
            rows.Add([name, .. counts.Select(count => $"{count}")]);
        }

        Terminal.Line();
        Terminal.Table(["True \\ decided", .. names], rows);
        Terminal.Line();
        Terminal.Line(design.Describe());
    }
}
