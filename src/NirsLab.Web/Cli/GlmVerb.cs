using System.CommandLine;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;

namespace NirsLab.Web.Cli;

/// <summary>Fits the general linear model to a recording, after the default preprocessing.</summary>
internal sealed class GlmVerb : Verb
{
    private readonly Argument<string> _file;
    private readonly Option<ResponseShape> _shape;
    private readonly Option<bool> _noShortChannels;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public GlmVerb(Terminal terminal)
        : base("glm", "Fit the general linear model to a recording's long channels.", terminal)
    {
        _file = AddArgument<string>("FILE", $"An optical recording whose markers have up to {Glm.MaxLabels} labels.");
        _shape = AddOption<ResponseShape>("--shape", "The response model. Default: TwoGamma.");
        _noShortChannels = AddOption<bool>("--no-short-channels", "Do not use short pairs as regressors.");
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var recording = _reading.Read(parsed, parsed.GetRequiredValue(_file), loadsMain: true);
        var pipeline = Glm.Preprocessing(recording.Main.Info);
        Glm.CheckLabelCount(recording.Markers);
        var settings = new GlmSettings(parsed.GetValue(_shape), !parsed.GetValue(_noShortChannels));
        var glm = await Task.Run(() => Fit(recording, pipeline, settings, cancellation), cancellation);

        var steps = pipeline.Stages.Select(stage => stage.Describe()).Append(settings.Describe(glm.UsesShortChannels));
        var methods = string.Join("; ", steps);
        string[] notices = [.. recording.Notices, .. glm.Notices];
        Terminal.Notices(notices);
        if (parsed.GetValue(_json))
        {
            var results = glm.Estimates.Select(row => new
            {
                Channel = $"{row.Channel}",
                row.Condition,
                row.Beta,
                row.T,
                row.P,
                row.Q,
            });
            Terminal.Json(
                new
                {
                    results,
                    methods,
                    notices,
                }
            );
            return;
        }

        Terminal.Table(["Channel", "Condition", "Beta (µM)", "t", "p", "q"], glm.Estimates.Select(CellsOf));
        Terminal.Line();
        Terminal.Line($"Methods: {methods}.");
    }

    private static Glm Fit(Recording recording, Pipeline pipeline, GlmSettings settings, CancellationToken cancellation)
    {
        var hemoglobin = pipeline.Apply(recording.Main, StageContext.Of(recording, ageYears: null));
        return Glm.Fit(hemoglobin, recording.Montage, recording.Markers, settings, cancellation);
    }

    private static string[] CellsOf(GlmEstimate row) =>
        [$"{row.Channel}", row.Condition, $"{row.Beta:0.000}", $"{row.T:0.00}", $"{row.P:G2}", $"{row.Q:G2}"];
}
