namespace NirsLab.Tests.Formats;

internal static class SampleRecordings
{
    /// <summary>In every sample whose format has a place for a name.</summary>
    public const string Person = "Lovelace";
}
