namespace NirsLab.Lab.Access;

/// <summary>
/// Something does not exist, or the caller may not see it. Both get the same answer, so that it gives nothing away.
/// </summary>
/// <param name="isOfStudy">Whether things of this kind belong to a study, and not to the whole lab.</param>
public sealed class NotFoundException(string noun, bool isOfStudy = true) : InputException(MessageFor(noun, isOfStudy))
{
    private static string MessageFor(string noun, bool isOfStudy) =>
        isOfStudy
            ? $"This {noun} does not exist, or it belongs to a study that you are not a member of."
            : $"This {noun} does not exist.";
}
