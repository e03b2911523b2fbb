namespace NirsLab.Signal.Quality;

/// <summary>
/// Decides whether one site counts as bad. One bad window may be a cough, and a mask that flickers would shake the
/// filters behind it.
/// </summary>
public sealed class MaskRule
{
    private const int BadReportsToMask = 2;
    private const int SoundReportsToUnmask = 3;

    private int _disagreements;

    public bool IsBad { get; private set; }

    /// <summary>Takes the site's latest grade, and returns whether <see cref="IsBad"/> changed.</summary>
    public bool Take(Grade grade)
    {
        var agrees = (grade == Grade.Bad) == IsBad;
        _disagreements = agrees ? 0 : _disagreements + 1;
        var needed = IsBad ? SoundReportsToUnmask : BadReportsToMask;
        if (_disagreements < needed)
        {
            return false;
        }

        IsBad = !IsBad;
        _disagreements = 0;
        return true;
    }
}
