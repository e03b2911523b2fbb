namespace NirsLab.Signal;

/// <summary>One stage at work on one stream. It keeps state, so one thread feeds it, in order.</summary>
public abstract class StageRun
{
    public abstract StreamInfo Output { get; }

    /// <summary>Never writes to its input. A whole-recording stage is given everything as one block.</summary>
    public abstract SampleBlock Process(SampleBlock block);
}
