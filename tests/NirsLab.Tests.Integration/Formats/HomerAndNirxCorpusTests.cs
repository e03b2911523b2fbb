using NirsLab.Formats;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Integration.Formats;

/// <summary>Tests the readers on public Homer and NIRx recordings.</summary>
public sealed class HomerAndNirxCorpusTests
{
    public static TheoryData<string> Names { get; } =
    [
        "blocks/run-1.nirs",
        "blocks/run-2.nirs",
        "blocks/run-3.nirs",
        "tapping/subject-1/run-1.nirs",
        "tapping/subject-1/run-2.nirs",
        "tapping/subject-2/run-1.nirs",
        "tapping/subject-2/run-2.nirs",
        "nirx/aurora-2021.9",
        "nirx/nirsport1-saturated",
        "nirx/nirstar-15.2-short-channels",
        "nirx/nirstar-15.3",
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_public_recording_reads_as_other_software_reads_it(string name) =>
        OpticalCorpus.AssertAsExpected(name);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_public_recording_survives_being_written_for_Homer(string name)
    {
        using var folder = new TempFolder();
        var recording = RecordingFiles.Read(Corpus.Recording(name));

        RecordingFiles.Write(recording, folder.PathOf("again.nirs"));

        RecordingAssert.Identical(recording, RecordingFiles.Read(folder.PathOf("again.nirs")));
    }
}
