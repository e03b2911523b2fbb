namespace NirsLab.Storage.Sessions;

/// <summary>A session's file is there, but it does not hold what was written to it.</summary>
/// <param name="how">What is wrong, such as "it has no header".</param>
public sealed class DamagedSessionException(string id, string how, Exception? cause = null)
    : InputException(
        $"The file of session {id} is damaged: {how}. Restore it from a backup. Failing that, "
            + "“Check the data” on the Lab page, or nirslab verify, keeps what can still be read.",
        cause
    )
{
    internal const string BadChecksum = "some samples are not as they were written";
    internal const string BadStructure = "parts of it cannot be read";

    public string How => how;
}
