using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Signal;

/// <summary>The stages that one stream passes through, in order.</summary>
public sealed record Pipeline(IReadOnlyList<Stage> Stages)
{
    /// <summary>
    /// Returns the default causal pipeline, which gives band-passed hemoglobin or filtered EEG. It is empty for an
    /// auxiliary stream.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public static Pipeline Live(StreamInfo input) => PipelineDesign.Live.For(input.Kind);

    /// <summary>Returns the default pipeline for a whole recording, which filters without delay.</summary>
    [Experimental(Unpromised.Member)]
    public static Pipeline Review(StreamInfo input) => PipelineDesign.Review.For(input.Kind);

    [Experimental(Unpromised.Member)]
    public string Describe() =>
        Stages.Count == 0 ? "no processing" : string.Join("; ", Stages.Select(stage => stage.Describe()));

    /// <summary>Returns whether any of the stages has this role.</summary>
    [Experimental(Unpromised.Member)]
    public bool Has(StageRole role) => Stages.Any(stage => stage.Role == role);

    /// <summary>Returns the stages that have this role.</summary>
    [Experimental(Unpromised.Member)]
    public IEnumerable<Stage> StagesWith(StageRole role) => Stages.Where(stage => stage.Role == role);

    /// <summary>Returns the pipeline without the stages that have this role.</summary>
    [Experimental(Unpromised.Member)]
    public Pipeline Without(StageRole role) => new([.. Stages.Where(stage => stage.Role != role)]);

    /// <summary>
    /// Returns the pipeline without the conversions that data of this kind have had already, so that nothing is
    /// converted twice.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public Pipeline For(StreamKind input)
    {
        var stages = Stages.ToList();
        if (input is StreamKind.OpticalDensity or StreamKind.Hemoglobin)
        {
            RemoveConversion(stages, StreamKind.Intensity, StreamKind.OpticalDensity);
        }

        if (input is StreamKind.Hemoglobin)
        {
            RemoveConversion(stages, StreamKind.OpticalDensity, StreamKind.Hemoglobin);
        }

        return new Pipeline(stages);
    }

    /// <summary>
    /// Returns, for each stage, what is wrong with its settings or its place whatever the data. The entry is null where
    /// nothing is.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public IReadOnlyList<string?> StageErrors(StreamKind input, bool live)
    {
        var errors = new List<string?>();
        Stage? levelRemover = null;
        foreach (var stage in Stages)
        {
            errors.Add(ErrorIn(stage, input, live, levelRemover));
            if (stage.Takes.Contains(input))
            {
                input = stage.Gives(input);
            }

            if (levelRemover is null && !stage.KeepsLevel)
            {
                levelRemover = stage;
            }
        }

        return errors;
    }

    /// <summary>Starts the pipeline live, to be fed block by block.</summary>
    [Experimental(Unpromised.Member)]
    public PipelineRun Start(StreamInfo input, StageContext context) => Run(input, context, live: true);

    /// <summary>Processes a whole stream at once.</summary>
    [Experimental(Unpromised.Member)]
    public RecordedStream Apply(RecordedStream stream, StageContext context)
    {
        var run = Run(stream.Info, context, live: false);
        return new RecordedStream(run.Output, run.Process(stream.Samples));
    }

    private static bool Converts(Stage stage, StreamKind from, StreamKind to) =>
        stage.Role == StageRole.Conversion && stage.Takes.Contains(from) && stage.Gives(from) == to;

    private static void RemoveConversion(List<Stage> stages, StreamKind from, StreamKind to)
    {
        var index = stages.FindIndex(stage => Converts(stage, from, to));
        if (index >= 0)
        {
            stages.RemoveAt(index);
        }
    }

    private static string? ErrorIn(Stage stage, StreamKind input, bool live, Stage? levelRemover)
    {
        try
        {
            stage.Check();
            stage.RequireKind(input);
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }

        if (live && !stage.IsCausal)
        {
            return $"{stage.Title}: {stage.Describe()} needs the whole recording, so it cannot run live.";
        }

        if (Converts(stage, StreamKind.Intensity, StreamKind.OpticalDensity) && levelRemover is not null)
        {
            return $"{stage.Title}: it needs the light's true level, which "
                + $"{levelRemover.Title} has taken away. Put it first.";
        }

        return null;
    }

    private PipelineRun Run(StreamInfo input, StageContext context, bool live)
    {
        var firstError = StageErrors(input.Kind, live).FirstOrDefault(error => error is not null);
        if (firstError is not null)
        {
            throw new InputException(firstError);
        }

        return new PipelineRun(Stages, input, context);
    }
}
