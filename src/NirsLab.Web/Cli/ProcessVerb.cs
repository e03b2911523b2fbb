using System.CommandLine;
using NirsLab.Formats;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Cli;

internal static class ProcessVerb
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string?>("IN") { Description = "A recording.", Arity = ArgumentArity.ZeroOrOne };
        var target = new Argument<string?>("OUT")
        {
            Description = "The file to write. Its extension gives the format.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var steps = new Option<string[]>("--step")
        {
            Description = "name or name:key=value,key=value, in order. --step help lists them.",
            HelpName = "STEP",
            AllowMultipleArgumentsPerToken = true,
        };
        var pipeline = new Option<string?>("--pipeline")
        {
            Description = "A pipeline that was exported from the editor, in place of steps.",
            HelpName = "FILE",
        };
        var block = new Option<int?>("--block")
        {
            Description = "Feed this many samples at a time, as a device would. Takes causal steps only.",
            HelpName = "N",
        };
        var eeg = new Option<bool>("--eeg")
        {
            Description = "In a hybrid recording, run the steps on the EEG instead of the light.",
        };
        var age = new Option<double?>("--age")
        {
            Description = "The subject's age, for a pathlength factor that depends on it.",
            HelpName = "YEARS",
        };
        var json = SharedOptions.Json();
        var command = new Command("process", "Run processing stages on a recording.")
        {
            source,
            target,
            steps,
            pipeline,
            block,
            eeg,
            age,
            json,
        };
        var reading = new ReadingOptions(command);
        command.SetAction(parsed =>
        {
            void LoadPlugins() => terminal.Notices(StageCatalog.LoadPlugins(parsed.Folder().PluginsFolder));

            var named = parsed.GetValue(steps) ?? [];
            if (named.Contains("help"))
            {
                LoadPlugins();
                ListSteps(terminal);
                return;
            }

            if (
                parsed.GetValue(source) is not { } input
                || parsed.GetValue(target) is not { } output
                || (named.Length == 0) == (parsed.GetValue(pipeline) is null)
            )
            {
                throw new InputException("Write process IN OUT, and then either --step STEP... or --pipeline FILE.");
            }

            // Most of a run is spent compiling, which two cores can share.
            var opening = Task.Run(() =>
                reading.Read(parsed, input, notInto: output, loadsMain: !parsed.GetValue(eeg))
            );
            LoadPlugins();
            var stages = new Pipeline([.. named.Select(StageCatalog.Parse)]);
            var design = parsed.GetValue(pipeline) is { } file ? Load(file) : null;
            _ = Task.Run(() => WarmUp(output));
            var recording = opening.GetAwaiter().GetResult();
            var chosen = parsed.GetValue(eeg)
                ? recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg)
                    ?? throw new InputException("The recording has no EEG.")
                : recording.Main;
            var pipelines = recording
                .Streams.Select(stream =>
                    design?.For(stream.Info.Kind)
                    ?? (stream == chosen ? stages.For(stream.Info.Kind) : new Pipeline([]))
                )
                .ToList();
            var context = StageContext.Of(recording, parsed.GetValue(age));
            var processed = recording with
            {
                Streams =
                [
                    .. recording.Streams.Zip(pipelines, (stream, own) =>
                        Run(own, stream, context, parsed.GetValue(block))
                    ),
                ],
            };
            string[] skipped =
                design is null && pipelines.Sum(own => own.Stages.Count) < stages.Stages.Count
                    ? ["The data are converted already, so that step was left out."]
                    : [];
            string[] notices = [.. recording.Notices, .. skipped, .. RecordingFiles.Write(processed, output)];
            terminal.Notices(notices);
            if (parsed.GetValue(json))
            {
                terminal.Json(
                    new
                    {
                        File = Path.GetFullPath(output),
                        Methods = pipelines.Where(own => own.Stages.Count > 0).Select(own => own.Describe()),
                        notices,
                    }
                );
            }
        });
        return command;
    }

    /// <summary>Has the usual stages and the writer compiled while the file is being read.</summary>
    private static void WarmUp(string output)
    {
        var pair = new OptodePair(1, 1);
        var light = new StreamInfo(
            "Intensity",
            StreamKind.Intensity,
            10,
            [
                new Channel(new WavelengthKey(pair, 760), Units.Arbitrary),
                new Channel(new WavelengthKey(pair, 850), Units.Arbitrary),
            ]
        );
        Pipeline
            .Review(light)
            .Apply(
                new RecordedStream(light, new SampleBlock([0, 0.1], [1, 2, 2, 1], 2)),
                Montage.Empty with
                {
                    AssumedDistanceMm = 30,
                }
            );
        RecordingFiles.WarmUpWriter(output);
    }

    private static PipelineDesign Load(string path)
    {
        try
        {
            return PipelineDesign.Read(File.ReadAllText(path));
        }
        catch (Exception error)
            when (error is InputException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot read \"{Path.GetFileName(path)}\". {(error is FileNotFoundException ? "It does not exist." : error.Message)}",
                error
            );
        }
    }

    private static RecordedStream Run(Pipeline pipeline, RecordedStream stream, StageContext context, int? blockSize)
    {
        if (pipeline.Stages.Count == 0 || blockSize is not { } size)
        {
            return pipeline.Stages.Count == 0 ? stream : pipeline.Apply(stream, context);
        }

        if (size < 1)
        {
            throw new InputException($"--block must be at least 1, not {size}.");
        }

        var run = pipeline.Start(stream.Info, context);
        var outputs = new List<SampleBlock>();
        for (long start = 0; start < stream.Samples.SampleCount; start += size)
        {
            var output = run.Process(
                stream.Samples.Slice((int)start, (int)Math.Min(size, stream.Samples.SampleCount - start))
            );
            outputs.Add(output.Slice(0, output.SampleCount));
        }

        return new RecordedStream(run.Output, SampleBlock.Concat(outputs, run.Output.Channels.Count));
    }

    private static void ListSteps(Terminal terminal)
    {
        foreach (var kind in StageCatalog.Kinds.OrderBy(kind => kind.Name, StringComparer.Ordinal))
        {
            var stage = kind.Create();
            terminal.Line(kind.Spell(stage));
            terminal.Line(
                $"    {kind.Title}. {kind.Summary} With these defaults it is {(stage.IsCausal ? "causal" : "for a whole recording")}."
            );
            foreach (var setting in kind.Settings)
            {
                terminal.Line(
                    $"    {setting.Key}: {setting.Label}{(setting.Choices.Count > 0 ? $"; {string.Join(", ", setting.Choices)}" : "")}"
                );
            }
        }
    }
}
