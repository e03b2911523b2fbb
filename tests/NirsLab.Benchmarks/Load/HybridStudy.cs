using Microsoft.Extensions.DependencyInjection;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Events;
using NirsLab.Lab.Access;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Catalog;
using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks.Load;

/// <summary>
/// Adds to a study a protocol that outlasts the benchmark, and the default decoder trained on every pair and electrode
/// of the hybrid rig.
/// </summary>
internal static class HybridStudy
{
    public const string ProtocolName = "endurance";
    public const string DecoderName = "Hybrid";

    private const int TaskSeconds = 10;
    private const int RestSeconds = 5;
    private const int TrialSeconds = TaskSeconds + RestSeconds;
    private const int CalibrationTrials = 12;
    private const int SpareMinutes = 10;

    private static readonly string[] Labels = ["left", "right"];

    public static async Task FurnishAsync(IServiceProvider services, Caller caller, int studyId, double minutes)
    {
        await AddProtocolAsync(services, caller, studyId, minutes);
        await AddDecoderAsync(services, caller, studyId);
    }

    private static async Task AddProtocolAsync(IServiceProvider services, Caller caller, int studyId, double minutes)
    {
        var repeats = (int)((minutes + SpareMinutes) * 60 / TrialSeconds / Labels.Length);
        var trials = new TrialsStep(Labels, repeats, TaskSeconds, RestSeconds, RestSeconds);
        var protocol = BuiltInProtocols.Named("left-right-hand") with
        {
            Name = ProtocolName,
            Blocks = [new("", 1, [new RestStep(10), trials])],
        };
        await services.GetRequiredService<ProtocolService>().CreateAsync(caller, studyId, protocol, []);
    }

    private static async Task AddDecoderAsync(IServiceProvider services, Caller caller, int studyId)
    {
        var subjects = await services.GetRequiredService<SubjectService>().ListAsync(caller);
        var store = services.GetRequiredService<SessionStore>();
        var session = new Session
        {
            StudyId = studyId,
            SubjectId = subjects[0].Id,
            OperatorName = caller.Name,
        };
        await CalibrateAsync(store, session);
        using var reader = store.Open(session);
        var design = DecoderDesign.DefaultFor(
            [.. Labels.Select(label => new DecoderClass(label, [label]))],
            [(reader.Header.Streams, reader.Header.Montage)]
        );

        // The signals hold no response. Only what the decoder costs matters here, not whether it is right.
        var calibration = new TrainingRecording("Calibration", session.Id, reader.ReadForAnalysis());
        var training = new Training(design, [calibration], "session") { Permutations = 20 };
        var (decoder, validation) = training.Run();
        var decoders = services.GetRequiredService<DecoderService>();
        await decoders.SaveAsync(caller, DecoderName, new UnsavedDecoder(decoder, validation, [session]));
    }

    private static async Task CalibrateAsync(SessionStore store, Session session)
    {
        var writer = await store.CreateAsync(session, HybridRig.Header(DateTime.UtcNow));
        var random = new Random(1);
        for (var trial = 0; trial < CalibrationTrials; trial++)
        {
            var firstSecond = trial * TrialSeconds;
            var batch = HybridRig.Batch(firstSecond, TrialSeconds, random);
            batch.Events.Add(new MarkerEvent(firstSecond + 1, TaskSeconds, Labels[trial % Labels.Length], 1));
            writer.Append(batch);
        }

        await store.FinishAsync(writer, SessionState.Completed);
    }
}
