namespace NirsLab.Tests.Unit.Formats;

/// <summary>Writes the plain sample of each EEG format.</summary>
internal static partial class SampleFiles
{
    public static string Edf(string folder) => new SampleEdf().Write(folder);

    public static string Bdf(string folder) =>
        new SampleEdf
        {
            IsBdf = true,
            Kind = "BDF+C",
            Signals =
            [
                new("C3"),
                new("C4"),
                new("Status", "Boolean") { Stored = sample => sample == 12 ? 0x1C0004 : 0x1C0000 },
            ],
        }.Write(folder);
}
