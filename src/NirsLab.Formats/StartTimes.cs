namespace NirsLab.Formats;

/// <summary>
/// Bounds the dates at which a recording may have started, so that a sample's time can be added to any of them.
/// </summary>
internal static class StartTimes
{
    public const int MinYear = 1900;
    public const int MaxYear = 9000;

    public static bool IsPlausibleYear(int year) => year is >= MinYear and <= MaxYear;
}
