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
            if (!await folder.IsCurrentAsync())
            {
                throw new InputException(
                    "This is not in the audit log, since the catalog is damaged or of another version."
                );
            }

            await folder.AuditAsync(Actor, action, studyId, what);
        }
        catch (InputException error)
        {
            terminal.Notice(error.Message);
        }
    }
}
