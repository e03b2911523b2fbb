namespace NirsLab.Signal;

/// <summary>A stage failed while running. Its state can no longer be trusted, so the run is over.</summary>
internal sealed class StageException(Stage stage, Exception cause)
    : InputException(
        cause is InputException && cause.Message.StartsWith(stage.Title, StringComparison.Ordinal)
            ? cause.Message
            : $"The {stage.Title} stage failed: {cause.Message}",
        cause
    )
{
    public Stage Stage => stage;
}
