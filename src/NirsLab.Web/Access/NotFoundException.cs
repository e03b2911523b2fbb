namespace NirsLab.Web.Access;

/// <summary>The same answer for what does not exist and what the caller may not see, so that it gives nothing away.</summary>
internal sealed class NotFoundException(string what) : InputException($"This {what} does not exist, or it belongs to a study that you are not a member of.");
