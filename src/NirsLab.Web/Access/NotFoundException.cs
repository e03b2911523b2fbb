namespace NirsLab.Web.Access;

/// <summary>The same answer for what does not exist and what the caller may not see, so that it gives nothing away.</summary>
internal sealed class NotFoundException(string what, bool isOfStudy = true)
    : InputException(
        $"This {what} does not exist{(isOfStudy ? ", or it belongs to a study that you are not a member of" : "")}."
    );
