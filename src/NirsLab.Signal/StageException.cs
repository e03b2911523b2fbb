namespace NirsLab.Signal;

/// <summary>A stage failed while running. Its state can no longer be trusted, so the run is over.</summary>
public sealed class StageException(Stage stage, Exception cause) : Exception($"The {stage.Title} stage failed: {cause.Message}", cause)
{
    public Stage Stage => stage;
}
