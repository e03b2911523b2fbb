namespace NirsLab.Lab.Access;

/// <summary>The caller's role does not allow what they asked for.</summary>
public sealed class RoleException(string message) : InputException(message);
