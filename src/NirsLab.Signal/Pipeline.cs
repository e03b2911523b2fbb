namespace NirsLab.Signal;

public sealed record Pipeline(IReadOnlyList<Stage> Stages)
{
    /// <summary>To band-passed hemoglobin, causally. Empty for a stream that is not optical.</summary>
    public static Pipeline Live(StreamInfo input) => ToHemoglobin(input, IntensityReference.Running, FilterPhase.Causal);

    /// <summary>To band-passed hemoglobin without delay, from the whole recording. Empty for a stream that is not optical.</summary>
    public static Pipeline Review(StreamInfo input) => ToHemoglobin(input, IntensityReference.Mean, FilterPhase.Zero);

    public string Describe() => Stages.Count == 0 ? "no processing" : string.Join("; ", Stages.Select(stage => stage.Describe()));

    public PipelineRun Start(StreamInfo input, Montage montage)
    {
        if (Stages.FirstOrDefault(stage => !stage.IsCausal) is { } offline)
        {
            throw new InputException($"{offline.Title}: {offline.Describe()} needs the whole recording, so it cannot run live.");
        }

        return new PipelineRun(Stages, input, montage);
    }

    public RecordedStream Apply(RecordedStream stream, Montage montage)
    {
        var run = new PipelineRun(Stages, stream.Info, montage);
        return new RecordedStream(run.Output, run.Process(stream.Samples));
    }

    private static Pipeline ToHemoglobin(StreamInfo input, IntensityReference reference, FilterPhase phase)
    {
        var bandPass = new BandPass(Phase: phase);
        return new Pipeline(input.Kind switch
        {
            StreamKind.Intensity => [new OpticalDensity(reference), new BeerLambert(), bandPass],
            StreamKind.OpticalDensity => [new BeerLambert(), bandPass],
            StreamKind.Hemoglobin => [bandPass],
            _ => [],
        });
    }
}
