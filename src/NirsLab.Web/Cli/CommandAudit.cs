namespace NirsLab.Web.Cli;

internal static class CommandAudit
{
    public static string Actor => $"{Environment.UserName} (command line)";

    /// <summary>Under the system's user name. A log that cannot be written only gives a notice, since a verb may be saving data from a full disk.</summary>
    public static async Task AuditAsync(
        this Terminal terminal,
        LabFolder folder,
        AuditAction action,
        int? studyId,
        string what
    )
    {
        try
        {
            await (
                await folder.IsCurrentAsync()
                    ? folder.AuditAsync(Actor, action, studyId, what)
                    : throw new InputException(
                        "This is not in the audit log, since the catalog is damaged or of another version."
                    )
            );
        }
        catch (InputException error)
        {
            terminal.Notice(error.Message);
        }
    }
}
