using Microsoft.EntityFrameworkCore;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Subjects;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Support.Lab;

/// <summary>
/// Fills a test lab's study with simulated subjects, who move the right hand in one condition and do nothing in the
/// other.
/// </summary>
internal static class SimulatedStudy
{
    public const string Moving = "<b>move</b>";
    public const string Still = "=still";

    public static Task<int> AddSubjectAsync(this TestLab lab, string code) =>
        lab.Get<SubjectService>()
            .SaveAsync(
                lab.Operator,
                new Subject
                {
                    StudyId = lab.StudyId,
                    Code = code,
                    ConsentDate = new DateOnly(2020, 1, 1),
                }
            );

    public static Task<string> ImportAsync(this TestLab lab, Recording recording, int? subjectId = null) =>
        lab.Get<ImportService>()
            .ImportAsync(lab.Operator, subjectId ?? lab.SubjectId, "simulated", recording, _ => { }, default);

    public static async Task<string> AddSessionAsync(
        this TestLab lab,
        int subjectId,
        int seed,
        Action<Session>? change = null,
        int trials = 6
    )
    {
        Marker[] markers =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(trial => new Marker(20 + (35 * trial), 10, trial % 2 == 0 ? Moving : Still)),
        ];
        var recording = await SimulatedFile.RecordAsync(
            new SimulatorSettings(),
            20 + (35 * trials),
            seed,
            markers,
            marker => marker.Label == Moving ? new SubjectTask(Activity.RightHand) : null
        );
        var id = await lab.ImportAsync(recording, subjectId);
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        change?.Invoke(await catalog.Sessions.SingleAsync(session => session.Id == id));
        await catalog.SaveChangesAsync();
        return id;
    }

    public static async Task<(Decoder Decoder, Validation Validation)> TrainHybridAsync() =>
        Calibrations
            .Training(
                "right,rest",
                await Calibrations.RecordAsync(new SimulatorSettings { Eeg = true }, 1, 10, "right")
            )
            .Run();

    public static Task<int> AddDecoderAsync(
        this TestLab lab,
        string name,
        Decoder decoder,
        Validation validation,
        params string[] sessionIds
    ) =>
        lab.Get<DecoderService>()
            .SaveAsync(
                lab.Operator,
                name,
                new UnsavedDecoder(
                    decoder,
                    validation,
                    [.. sessionIds.Select(id => new Session { Id = id, StudyId = lab.StudyId })]
                )
            );
}
