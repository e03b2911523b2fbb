namespace NirsLab.Signal.Quality;

/// <summary>
/// Decides whether one site counts as bad. It changes its verdict only after several windows in a row, since one bad
/// window may be a cough, and a flickering mask would disturb the filters that follow.
/// </summary>
public sealed class MaskRule
{
    private const int BadReportsToMask = 2;
    private const int UsableReportsToUnmask = 3;

    private int _disagreements;

    public bool IsBad { get; private set; }

    /// <summary>Takes the site's latest grade, and returns whether <see cref="IsBad"/> changed.</summary>
    public bool Take(Grade grade)
    {
        var agrees = (grade == Grade.Bad) == IsBad;
        _disagreements = agrees ? 0 : _disagreements + 1;
        var needed = IsBad ? UsableReportsToUnmask : BadReportsToMask;
        if (_disagreements < needed)
        {
            return false;
        }

        IsBad = !IsBad;
        _disagreements = 0;
        return true;
    }
}
