namespace NirsLab.Tests.Unit.Formats;

internal static partial class SampleFiles
{
    public static string Xdf(string folder) =>
        new SampleXdf()
            .Header(
                1,
                "EEG",
                1,
                10,
                description: "<channels><channel><label>Cz</label><unit>microvolts</unit></channel></channels>"
            )
            .Header(2, "Markers", 1, 0, "string")
            .Boundary()
            .Stamps(1, Enumerable.Range(0, 10).Select(sample => 100 + (sample / 10.0)))
            .Offset(1, 100, -50)
            .Boundary()
            .Stamps(1, Enumerable.Range(10, 10).Select(sample => 100 + (sample / 10.0)))
            .Samples(2, (50.5, ["tap"]))
            .Close()
            .Write(folder);
}
