namespace NirsLab.Web.Access;

/// <summary>The caller's role does not allow it.</summary>
internal sealed class RoleException(string message) : InputException(message);
