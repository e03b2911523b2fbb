using System.CommandLine;
using NirsLab.Formats;
using NirsLab.Signal;
using NirsLab.Signal.Catalog;

namespace NirsLab.Web.Cli;

/// <summary>Runs processing stages on a recording, and writes the result to a file.</summary>
internal sealed class ProcessVerb : Verb
{
    private readonly Argument<string?> _input;
    private readonly Argument<string?> _output;
    private readonly Option<string[]> _steps;
    private readonly Option<string?> _pipeline;
    private readonly Option<int?> _block;
    private readonly Option<bool> _eeg;
    private readonly Option<double?> _age;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public ProcessVerb(Terminal terminal)
        : base("process", "Run processing stages on a recording.", terminal)
    {
        // The files may be left out for --step help.
        _input = AddArgument<string?>("IN", "A recording.");
        _input.Arity = ArgumentArity.ZeroOrOne;
        _output = AddArgument<string?>("OUT", "The file to write. Its extension gives the format.");
        _output.Arity = ArgumentArity.ZeroOrOne;
        _steps = AddOption<string[]>(
            "--step",
            "name or name:key=value,key=value, in order. --step help lists them.",
            "STEP"
        );
        _steps.AllowMultipleArgumentsPerToken = true;
        _pipeline = AddOption<string?>(
            "--pipeline",
            "A pipeline that was exported from the editor, in place of steps.",
            "FILE"
        );
        _block = AddOption<int?>(
            "--block",
            "Feed this many samples at a time, as a device would. Takes causal steps only.",
            "N"
        );
        _eeg = AddOption<bool>("--eeg", "In a hybrid recording, run the steps on the EEG instead of the light.");
        _age = AddOption<double?>("--age", "The subject's age, for a pathlength factor that depends on it.", "YEARS");
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var steps = parsed.GetValue(_steps) ?? [];
        if (steps.Contains("help"))
        {
            LoadPlugins(parsed);
            StepHelp.Print(Terminal);
            return;
        }

        var input = parsed.GetValue(_input);
        var output = parsed.GetValue(_output);
        var pipelineFile = parsed.GetValue(_pipeline);
        var hasSteps = steps.Length > 0;
        var hasPipelineFile = pipelineFile is not null;
        var hasExactlyOne = hasSteps != hasPipelineFile;
        if (input is null || output is null || !hasExactlyOne)
        {
            throw new InputException("Write process IN OUT, and then either --step STEP... or --pipeline FILE.");
        }

        // Most of the verb's time goes to just-in-time compilation, so reading and warming up run on other threads.
        var isOnEeg = parsed.GetValue(_eeg);
        var reading = Task.Run(() => _reading.Read(parsed, input, output, loadsMain: !isOnEeg), cancellation);
        LoadPlugins(parsed);
        var typedSteps = new Pipeline([.. steps.Select(StageCatalog.Parse)]);
        var design = pipelineFile is null ? null : LoadDesign(pipelineFile);
        _ = Task.Run(() => WarmUp(output), cancellation);
        var recording = await reading;

        var chosen = isOnEeg ? EegOf(recording) : recording.Main;
        var pipelines = recording.Streams.Select(PipelineFor).ToList();
        var notices = recording.Notices.ToList();
        if (pipelines.Sum(pipeline => pipeline.Stages.Count) < typedSteps.Stages.Count)
        {
            notices.Add("The data are converted already, so that step was left out.");
        }

        var processed = Process(recording, pipelines, parsed, cancellation);
        notices.AddRange(RecordingFiles.Write(processed, output));
        Terminal.Notices(notices);
        if (parsed.GetValue(_json))
        {
            var methods = pipelines
                .Where(pipeline => pipeline.Stages.Count > 0)
                .Select(pipeline => pipeline.Describe());
            Terminal.Json(
                new
                {
                    File = Path.GetFullPath(output),
                    methods,
                    notices,
                }
            );
        }

        // A saved pipeline has stages for the light and for the EEG. Typed steps are for one stream.
        Pipeline PipelineFor(RecordedStream stream)
        {
            if (design is not null)
            {
                return design.For(stream.Info.Kind);
            }

            return stream == chosen ? typedSteps.For(stream.Info.Kind) : new Pipeline([]);
        }
    }

    private static RecordedStream EegOf(Recording recording)
    {
        var eeg = recording.Streams.FirstOrDefault(stream => stream.Info.Kind == StreamKind.Eeg);
        if (eeg is null)
        {
            throw new InputException("The recording has no EEG.");
        }

        return eeg;
    }

    /// <summary>
    /// Runs the usual stages and the writer on two samples, so that they are compiled while the file is being read.
    /// </summary>
    private static void WarmUp(string output)
    {
        var pair = new OptodePair(1, 1);
        Channel[] channels =
        [
            new(new WavelengthKey(pair, 760), Units.Arbitrary),
            new(new WavelengthKey(pair, 850), Units.Arbitrary),
        ];
        var info = new StreamInfo("Intensity", StreamKind.Intensity, RateHz: 10, channels);
        var light = new RecordedStream(info, new SampleBlock([0, 0.1], [1, 2, 2, 1], channels.Length));
        Pipeline.Review(info).Apply(light, Montage.Empty with { AssumedDistanceMm = 30 });
        RecordingFiles.WarmUpWriter(output);
    }

    private static PipelineDesign LoadDesign(string path)
    {
        try
        {
            return PipelineDesign.Read(File.ReadAllText(path));
        }
        catch (Exception error) when (error is InputException || FileErrors.IsAboutFile(error))
        {
            var cause = error is InputException ? error.Message : FileErrors.Describe(path, error);
            throw DiskException.OrInput($"Cannot read \"{Path.GetFileName(path)}\". {cause}", error);
        }
    }

    private static RecordedStream ProcessInBlocks(
        RecordedStream stream,
        Pipeline pipeline,
        StageContext context,
        int blockSize
    )
    {
        if (blockSize < 1)
        {
            throw new InputException($"--block must be at least 1, not {blockSize}.");
        }

        var run = pipeline.Start(stream.Info, context);
        var samples = stream.Samples;
        var outputs = new List<SampleBlock>();
        var start = 0;
        while (start < samples.SampleCount)
        {
            var count = Math.Min(blockSize, samples.SampleCount - start);
            var output = run.Process(samples.Slice(start, count));

            // The pipeline writes its next output over this one, so a copy is kept.
            outputs.Add(output.Slice(0, output.SampleCount));
            start += count;
        }

        return new RecordedStream(run.Output, SampleBlock.Concat(outputs, run.Output.Channels.Count));
    }

    private void LoadPlugins(ParseResult parsed) =>
        Terminal.Notices(StageCatalog.LoadPlugins(DataOption.FolderOf(parsed).PluginsFolder));

    /// <summary>Runs each of the recording's streams through its pipeline.</summary>
    private Recording Process(
        Recording recording,
        List<Pipeline> pipelines,
        ParseResult parsed,
        CancellationToken cancellation
    )
    {
        var context = StageContext.Of(recording, parsed.GetValue(_age));
        return recording with { Streams = [.. recording.Streams.Zip(pipelines, ProcessStream)] };

        RecordedStream ProcessStream(RecordedStream stream, Pipeline pipeline)
        {
            cancellation.ThrowIfCancellationRequested();
            if (pipeline.Stages.Count == 0)
            {
                return stream;
            }

            return parsed.GetValue(_block) is { } blockSize
                ? ProcessInBlocks(stream, pipeline, context, blockSize)
                : pipeline.Apply(stream, context);
        }
    }
}
