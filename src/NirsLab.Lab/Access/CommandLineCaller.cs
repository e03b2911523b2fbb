namespace NirsLab.Lab.Access;

/// <summary>
/// The person who runs a command-line verb. They have no account, and see every session, since they can read the data
/// folder anyway.
/// </summary>
/// <param name="Notify">Tells them of something that went wrong without stopping the verb.</param>
public sealed record CommandLineCaller(Action<string> Notify)
    : Caller("command-line", $"{Environment.UserName} (command line)", Role.Administrator);
