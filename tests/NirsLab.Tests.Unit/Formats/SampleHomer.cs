using NirsLab.Formats;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>
/// Builds a Homer file with the signal and probe of <see cref="SampleSnirf"/>, which a test can then alter.
/// </summary>
internal sealed class SampleHomer
{
    public SampleHomer() =>
        Variables = new()
        {
            ["SD"] = Probe,
            ["t"] = Matrix(Samples, 1, (sample, _) => sample / 10.0),
            ["s"] = Stimuli,
            ["subjectName"] = SampleRecordings.Person,
            ["d"] = Matrix(Samples, Channels, Value),
        };

    public static double[,] Stimuli =>
        Matrix(Samples, 2, (sample, condition) => (sample, condition) is (5, 0) or (12, 1) or (15, 0) ? 1.0 : 0);

    public static Recording Expected =>
        Clean() with
        {
            Markers = [new(0.5, 0, "1"), new(1.2, 0, "2"), new(1.5, 0, "1")],
        };

    public Dictionary<string, object> Variables { get; }

    public Dictionary<string, object> Probe { get; } =
        new()
        {
            ["Lambda"] = new[] { 760.0, 850 },
            ["SrcPos"] = Sources,
            ["DetPos"] = Detectors,
            ["MeasList"] = Matrix(Channels, 4, ListEntry),
            ["SpatialUnit"] = "mm",
        };

    public static double ListEntry(int channel, int column) =>
        new[] { 1 + (channel / 6), 1 + (channel / 2 % 3), 1, 1 + (channel % 2) }[column];

    public static Recording Read(byte[] bytes, ReadOptions? options = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("run.nirs"), bytes);
        return RecordingFiles.Read(folder.PathOf("run.nirs"), options ?? new ReadOptions());
    }

    public Recording Read(ReadOptions? options = null) => Read(new SampleMat().File(Variables), options);

    public string Refusal() => Assert.Throws<InputException>(() => Read()).Message;
}
