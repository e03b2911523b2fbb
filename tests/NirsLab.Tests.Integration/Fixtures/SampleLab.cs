using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Administration;
using NirsLab.Lab.Live;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Review;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Lab.Sessions;
using NirsLab.Lab.Subjects;
using NirsLab.Lab.Tokens;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Integration.Fixtures;

/// <summary>Writes a small data folder with a little of everything that is stored, all of it simulated.</summary>
internal static class SampleLab
{
    public static async Task WriteAsync(string target)
    {
        await using var lab = await TestLab.StartAsync();
        await FurnishAsync(lab);
        await RecordAsync(lab);

        // The folder is copied while the last session records. That session is then as a crash would leave it: its
        // samples are in SQLite's log, and it is listed as running.
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        await live.WaitForStoredSamplesAsync();
        Copy(lab.Get<LabFolder>().Root, target);
    }

    /// <summary>Copies a data folder without its sign-in keys, which belong in no repository.</summary>
    public static void Copy(string folder, string target)
    {
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        foreach (var path in files.Where(path => Path.GetExtension(path) is ".db" or ".db-wal" or ""))
        {
            var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(folder, path)));
            copy.Directory!.Create();
            using var source = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var written = copy.Create();
            source.CopyTo(written);
        }
    }

    private static async Task FurnishAsync(TestLab lab)
    {
        await lab.Get<PipelineService>().SaveAsync(lab.Operator, PipelineDesign.Live with { Name = "Live" }, null);
        await lab.Get<PipelineService>().SaveAsync(lab.Operator, PipelineDesign.Review with { Name = "Review" }, null);
        await using (var catalog = lab.Get<LabFolder>().OpenCatalog())
        {
            // No page would save this rig, which could not run, but it holds every driver's stored form.
            var rig = new Rig
            {
                Name = "Every device",
                Location = "Room 2",
                MontageId = 1,
                PipelineName = "Live",
            };
            rig.SetDevices(DriverCatalog.Starters);
            catalog.Rigs.Add(rig);
            await catalog.SaveChangesAsync();
        }

        await lab.Get<RigService>().SaveAsync(lab.Operator, lab.RigId, "Rig", "", [new SimulatorSettings(RateHz: 5)]);
        var code = await lab.Get<ScreenPairing>().OfferCodeAsync(lab.Operator, lab.RigId);
        await lab.Get<ScreenPairing>().RedeemAsync(code);
        await lab.Get<LabSettingsService>().SaveAsync(lab.Administrator, new LabSettings { BackupsKept = 3 });
        await lab.Get<TokenService>().CreateAsync(lab.Supervisor, "script");
        await lab.Get<ProtocolService>()
            .CreateAsync(lab.Operator, lab.StudyId, Designs.WithMedia().Design, Designs.WithMedia().Media);
        var leaver = await lab.AddSubjectAsync("P-02");
        await lab.ImportAsync(await SimulatedFile.RecordAsync(2), leaver);
        var erasure = await lab.Get<WithdrawalService>().ListAsync(lab.Operator, leaver);
        await lab.Get<WithdrawalService>().WithdrawAsync(lab.Operator, erasure, "P-02");
    }

    private static async Task RecordAsync(TestLab lab)
    {
        var recording = await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, 3, seed: 1);
        var imported = await lab.ImportAsync(recording);
        await lab.Get<EventTables>()
            .ImportAsync(lab.Operator, imported, "onset,duration,label\n1,0.5,cough\n"u8.ToArray());
        var calibration = await Calibrations.RecordAsync(new SimulatorSettings(RateHz: 5), 1, 6, "left", "right");
        var (decoder, validation) = Calibrations.Training("left,right", calibration).Run();
        var design = BuiltInProtocols.Named("demo") with
        {
            Name = "Bars",
            Feedback = new(FeedbackDisplay.Bars),
            Blocks = [new("", 1, [new RestStep(20), new TrialsStep(["left", "right"], 1, 10, 5, 5)])],
        };
        var protocol = await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, design, []);
        var decoderId = await lab.AddDecoderAsync("Hands", decoder, validation, imported);
        var setup = lab.Setup with { ProtocolId = protocol.Id, DecoderId = decoderId, Speed = 100 };
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, setup);
        await live.Completion.WaitAsync(Wait.Limit);
        await lab.Get<ReviewService>()
            .AnnotateAsync(
                lab.Supervisor,
                live.SessionId!,
                new Annotation
                {
                    Kind = AnnotationKind.BadSpan,
                    OnsetSeconds = 1,
                    DurationSeconds = 2,
                    Text = "Kopf bewegt, 動いた",
                }
            );
        await lab.Get<ReviewService>()
            .AnnotateAsync(lab.Supervisor, live.SessionId!, new Annotation { Kind = AnnotationKind.Approval });
        await lab.DrawArmAsync(
            design.Feedback with
            {
                Sham = ShamKind.Replay,
            },
            new Subject { Id = lab.SubjectId, StudyId = lab.StudyId },
            hasDecoder: true
        );
    }
}
