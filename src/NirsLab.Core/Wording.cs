namespace NirsLab.Core;

/// <summary>Words that pages, reports, verbs and the audit log share.</summary>
public static class Wording
{
    /// <summary>Writes a duration as a clock shows it, such as 4:05 or 1:04:05.</summary>
    public static string Clock(double seconds)
    {
        var wholeSeconds = (long)Math.Max(0, seconds);
        var hours = wholeSeconds / 3600;
        var minutes = wholeSeconds / 60 % 60;
        var remainder = wholeSeconds % 60;
        return hours > 0 ? $"{hours}:{minutes:00}:{remainder:00}" : $"{minutes}:{remainder:00}";
    }

    /// <summary>Writes a count with its noun, such as "1 trial" or "3 trials".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Of(StreamKind kind) =>
        kind switch
        {
            StreamKind.Intensity => "Light intensity",
            StreamKind.OpticalDensity => "Optical density",
            StreamKind.Hemoglobin => "Hemoglobin",
            StreamKind.Eeg => "EEG",
            StreamKind.Aux => "Auxiliary",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
