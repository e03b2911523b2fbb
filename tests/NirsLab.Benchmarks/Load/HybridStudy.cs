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
/// A protocol that outlasts the benchmark, and the default decoder trained on every pair and electrode of the hybrid
/// rig.
/// </summary>
internal static class HybridStudy
{
    public const string ProtocolName = "endurance",
        DecoderName = "Hybrid";
    private const int TrialSeconds = 15,
        CalibrationTrials = 12,
        SpareMinutes = 10;

    private static readonly string[] Labels = ["left", "right"];

    public static async Task FurnishAsync(IServiceProvider services, Caller caller, int studyId, double minutes)
    {
        var trials = new TrialsStep(
            Labels,
            (int)((minutes + SpareMinutes) * 60 / TrialSeconds / Labels.Length),
            10,
            5,
            5
        );
        var protocol = BuiltInProtocols.Named("left-right-hand") with
        {
            Name = ProtocolName,
            Blocks = [new("", 1, [new RestStep(10), trials])],
        };
        await services.GetRequiredService<ProtocolService>().CreateAsync(caller, studyId, protocol, []);

        var store = services.GetRequiredService<SessionStore>();
        var session = new Session
        {
            StudyId = studyId,
            SubjectId = (await services.GetRequiredService<SubjectService>().ListAsync(caller))[0].Id,
            OperatorName = caller.Name,
        };
        await CalibrateAsync(store, session);
        using var reader = store.Open(session);
        var design = DecoderDesign.DefaultFor(
            [.. Labels.Select(label => new DecoderClass(label, [label]))],
            [(reader.Header.Streams, reader.Header.Montage)]
        );

        // The signals hold no response. Only what the decoder costs matters here, not whether it is right.
        var (decoder, validation) = new Training(
            design,
            [new TrainingRecording("Calibration", session.Id, reader.ReadForAnalysis())],
            "session"
        )
        {
            Permutations = 20,
        }.Run();
        await services
            .GetRequiredService<DecoderService>()
            .SaveAsync(caller, DecoderName, new UnsavedDecoder(decoder, validation, [session]));
    }

    private static async Task CalibrateAsync(SessionStore store, Session session)
    {
        StreamInfo[] streams = [HybridRig.Light, HybridRig.Eeg];
        var writer = await store.CreateAsync(
            session,
            new SessionHeader(DateTime.UtcNow, "benchmark", streams, HybridRig.Montage)
        );
        var random = new Random(1);
        for (var trial = 0; trial < CalibrationTrials; trial++)
        {
            var batch = new SessionBatch();
            batch.Blocks.AddRange(
                streams.Select(
                    (stream, index) =>
                        (
                            index,
                            HybridRig.Block(
                                stream,
                                trial * TrialSeconds * (int)stream.RateHz,
                                TrialSeconds * (int)stream.RateHz,
                                random
                            )
                        )
                )
            );
            batch.Events.Add(new MarkerEvent((trial * TrialSeconds) + 1, 10, Labels[trial % Labels.Length], 1));
            writer.Append(batch);
        }

        await store.FinishAsync(writer, SessionState.Completed);
    }
}
