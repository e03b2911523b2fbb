namespace NirsLab.Signal;

/// <summary>
/// A stage failed while running. Its state can no longer be trusted, so its pipeline stops. It derives from
/// <see cref="InputException"/>, so that it is caught in the same places and no stage can end a recording.
/// <see cref="FindFault"/> tells a fault in the stage's code from a refusal of the input.
/// </summary>
public sealed class StageException(Stage stage, Exception cause) : InputException(MessageFor(stage, cause), cause)
{
    public Stage Stage => stage;

    /// <summary>Whether the stage's code is at fault, rather than the data or settings that it was given.</summary>
    public bool IsFault => !IsRefusal(InnerException!);

    /// <summary>
    /// Returns the fault in a stage's code that is, or that caused, this error. Returns null when there is none. A
    /// fault should be logged, and is not the user's mistake.
    /// </summary>
    public static StageException? FindFault(Exception error)
    {
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            if (cause is StageException { IsFault: true } fault)
            {
                return fault;
            }
        }

        return null;
    }

    private static bool IsRefusal(Exception cause)
    {
        // A stage that works on several threads wraps their exceptions in an AggregateException.
        if (cause is AggregateException bundle)
        {
            return bundle.InnerExceptions.All(IsRefusal);
        }

        return cause is InputException && FindFault(cause) is null;
    }

    private static string MessageFor(Stage stage, Exception cause)
    {
        var namesStage = cause is InputException && cause.Message.StartsWith(stage.Title, StringComparison.Ordinal);
        return namesStage ? cause.Message : $"The {stage.Title} stage failed: {cause.Message}";
    }
}
