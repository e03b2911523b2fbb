using NirsLab.Signal.Optics;

namespace NirsLab.Signal;

/// <summary>Stages in order, for one stream.</summary>
public sealed record Pipeline(IReadOnlyList<Stage> Stages)
{
    /// <summary>To band-passed hemoglobin, or to filtered EEG, causally. Empty for an auxiliary stream.</summary>
    internal static Pipeline Live(StreamInfo input) => PipelineDesign.Live.For(input.Kind);

    /// <summary>The same without delay, from the whole recording.</summary>
    internal static Pipeline Review(StreamInfo input) => PipelineDesign.Review.For(input.Kind);

    internal string Describe() =>
        Stages.Count == 0 ? "no processing" : string.Join("; ", Stages.Select(stage => stage.Describe()));

    /// <summary>Without the conversions that data of this kind have had already, so that nothing is converted twice.</summary>
    internal Pipeline For(StreamKind input)
    {
        var stages = Stages.ToList();
        foreach (
            var (done, conversion) in new[]
            {
                (input is StreamKind.OpticalDensity or StreamKind.Hemoglobin, typeof(OpticalDensity)),
                (input is StreamKind.Hemoglobin, typeof(BeerLambert)),
            }
        )
        {
            if (done && stages.FindIndex(conversion.IsInstanceOfType) is >= 0 and var index)
            {
                stages.RemoveAt(index);
            }
        }

        return new Pipeline(stages);
    }

    /// <summary>What is wrong with each stage's settings or place, whatever the data; null where nothing is.</summary>
    internal IReadOnlyList<string?> Objections(StreamKind input, bool live)
    {
        var objections = new List<string?>();
        Stage? tookLevel = null;
        foreach (var stage in Stages)
        {
            objections.Add(Objection(stage, input, live, tookLevel));
            input = stage.Takes.Contains(input) ? stage.Gives(input) : input;
            tookLevel ??= stage.KeepsLevel ? null : stage;
        }

        return objections;
    }

    /// <summary>A live run, to be fed block by block.</summary>
    internal PipelineRun Start(StreamInfo input, StageContext context) => Run(input, context, live: true);

    internal RecordedStream Apply(RecordedStream stream, StageContext context)
    {
        var run = Run(stream.Info, context, live: false);
        return new RecordedStream(run.Output, run.Process(stream.Samples));
    }

    private static string? Objection(Stage stage, StreamKind input, bool live, Stage? tookLevel)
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

        if (stage is OpticalDensity && tookLevel is not null)
        {
            return $"{stage.Title}: it needs the light's true level, which {tookLevel.Title} has taken away. Put it first.";
        }

        return null;
    }

    private PipelineRun Run(StreamInfo input, StageContext context, bool live)
    {
        if (Objections(input.Kind, live).FirstOrDefault(objection => objection is not null) is { } first)
        {
            throw new InputException(first);
        }

        return new PipelineRun(Stages, input, context);
    }
}
