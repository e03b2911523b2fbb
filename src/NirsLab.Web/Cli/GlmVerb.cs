using System.CommandLine;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;

namespace NirsLab.Web.Cli;

internal static class GlmVerb
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "An optical recording with markers." };
        var shape = new Option<ResponseShape>("--shape") { Description = "The response model. Default: TwoGamma." };
        var noShortChannels = new Option<bool>("--no-short-channels")
        {
            Description = "Do not use short pairs as regressors.",
        };
        var json = SharedOptions.Json();
        var command = new Command("glm", "Fit the general linear model to a recording's long channels.")
        {
            file,
            shape,
            noShortChannels,
            json,
        };
        var reading = new ReadingOptions(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var recording = reading.Read(parsed, parsed.GetValue(file)!, loadsMain: true);
                var pipeline = Glm.Preprocessing(recording.Main.Info);
                var settings = new GlmSettings(parsed.GetValue(shape), !parsed.GetValue(noShortChannels));
                var glm = await Task.Run(() =>
                    Glm.Fit(
                        pipeline.Apply(recording.Main, StageContext.Of(recording, null)),
                        recording.Montage,
                        recording.Markers,
                        settings,
                        cancellation
                    )
                );
                var methods = string.Join(
                    "; ",
                    pipeline.Stages.Select(stage => stage.Describe()).Append(settings.Describe(glm.UsesShortChannels))
                );
                string[] notices = [.. recording.Notices, .. glm.Notices];
                terminal.Notices(notices);
                if (parsed.GetValue(json))
                {
                    terminal.Json(
                        new
                        {
                            Results = glm.Estimates.Select(row => new
                            {
                                Channel = $"{row.Channel}",
                                row.Condition,
                                row.Beta,
                                row.T,
                                row.P,
                                row.Q,
                            }),
                            methods,
                            notices,
                        }
                    );
                    return;
                }

                terminal.Table(
                    ["Channel", "Condition", "Beta (µM)", "t", "p", "q"],
                    glm.Estimates.Select(row =>
                        (string[])
                            [
                                $"{row.Channel}",
                                row.Condition,
                                $"{row.Beta:0.000}",
                                $"{row.T:0.00}",
                                $"{row.P:G2}",
                                $"{row.Q:G2}",
                            ]
                    )
                );
                terminal.Line();
                terminal.Line($"Methods: {methods}.");
            }
        );
        return command;
    }
}
