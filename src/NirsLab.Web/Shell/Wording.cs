namespace NirsLab.Web.Shell;

internal static class Wording
{
    public static string Clock(double seconds)
    {
        var whole = (long)Math.Max(0, seconds);
        return whole >= 3600 ? $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}" : $"{whole / 60}:{whole % 60:00}";
    }

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Of(StreamKind kind) =>
        kind switch
        {
            StreamKind.Intensity => "Light intensity",
            StreamKind.OpticalDensity => "Optical density",
            StreamKind.Hemoglobin => "Hemoglobin",
            StreamKind.Eeg => "EEG",
            _ => "Auxiliary",
        };
}
