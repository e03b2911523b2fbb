namespace NirsLab.Signal.Quality;

/// <summary>Whether one site counts as bad. One bad window may be a cough, and a mask that flickers would shake the filters behind it.</summary>
internal sealed class MaskRule
{
    private const int BadReportsToMask = 2;
    private const int SoundReportsToUnmask = 3;

    private int _disagreements;

    public bool IsBad { get; private set; }

    /// <summary>Returns whether that changed it.</summary>
    public bool Take(Grade grade)
    {
        _disagreements = (grade == Grade.Bad) == IsBad ? 0 : _disagreements + 1;
        if (_disagreements < (IsBad ? SoundReportsToUnmask : BadReportsToMask))
        {
            return false;
        }

        IsBad = !IsBad;
        _disagreements = 0;
        return true;
    }
}
