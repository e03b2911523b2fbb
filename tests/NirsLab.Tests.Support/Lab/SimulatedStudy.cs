using Microsoft.EntityFrameworkCore;
using NirsLab.Acquisition;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Feedback;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols.Design;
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
    // A page or a spreadsheet that failed to escape these labels would take them for markup and for a formula.
    public const string Moving = "<b>move</b>";
    public const string Still = "=still";

    private const int FirstOnsetSeconds = 20;
    private const int TrialSeconds = 35;
    private const int TaskSeconds = 10;

    private static readonly Lazy<Task<(Decoder, Validation)>> Hybrid = new(SimulateAndTrainAsync);

    public static Task<int> AddSubjectAsync(this TestLab lab, string code)
    {
        var subject = new Subject
        {
            StudyId = lab.StudyId,
            Code = code,
            ConsentDate = new DateOnly(2020, 1, 1),
        };
        return lab.Get<SubjectService>().SaveAsync(lab.Operator, subject);
    }

    /// <summary>Draws a subject's arm and stores it, as a start does.</summary>
    public static async Task<FeedbackPlan> DrawArmAsync(
        this TestLab lab,
        FeedbackDesign design,
        Subject subject,
        bool hasDecoder
    )
    {
        var arms = lab.Get<ArmService>();
        var plan = await arms.PlanAsync(design, subject, hasDecoder);
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        await arms.SettleAsync(catalog, plan, subject);
        return plan;
    }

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
        var markers = Enumerable.Range(0, trials).Select(MarkerOf).ToArray();
        var recording = await SimulatedFile.RecordAsync(
            new SimulatorSettings(),
            FirstOnsetSeconds + (TrialSeconds * trials),
            seed,
            markers,
            marker => marker.Label == Moving ? new SubjectTask(Activity.RightHand) : null
        );
        var id = await lab.ImportAsync(recording, subjectId);
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        if (change is not null)
        {
            var stored = await catalog.Sessions.SingleAsync(session => session.Id == id);
            change(stored);
            await catalog.SaveChangesAsync();
        }

        return id;
    }

    /// <summary>Returns a hybrid decoder, which is trained once and shared by all tests.</summary>
    public static Task<(Decoder Decoder, Validation Validation)> TrainHybridAsync() => Hybrid.Value;

    private static async Task<(Decoder, Validation)> SimulateAndTrainAsync()
    {
        var settings = new SimulatorSettings { Eeg = true };
        var calibration = await Calibrations.RecordAsync(settings, seed: 1, trialsEach: 10, "right");
        return Calibrations.Training("right,rest", calibration).Run();
    }

    public static Task<int> AddDecoderAsync(
        this TestLab lab,
        string name,
        Decoder decoder,
        Validation validation,
        params string[] sessionIds
    )
    {
        var sessions = sessionIds.Select(id => new Session { Id = id, StudyId = lab.StudyId });
        var unsaved = new UnsavedDecoder(decoder, validation, [.. sessions]);
        return lab.Get<DecoderService>().SaveAsync(lab.Operator, name, unsaved);
    }

    private static Marker MarkerOf(int trial)
    {
        var label = trial % 2 == 0 ? Moving : Still;
        return new Marker(FirstOnsetSeconds + (TrialSeconds * trial), TaskSeconds, label);
    }
}
