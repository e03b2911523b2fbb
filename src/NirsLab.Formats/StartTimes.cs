namespace NirsLab.Formats;

/// <summary>Limits a recording's start date, so that adding a sample's time to it cannot overflow.</summary>
internal static class StartTimes
{
    public const int MinYear = 1900;
    public const int MaxYear = 9000;

    public static bool IsPlausibleYear(int year) => year is >= MinYear and <= MaxYear;
}
