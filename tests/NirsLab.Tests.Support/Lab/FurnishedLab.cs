using System.Text.RegularExpressions;
using NirsLab.Acquisition;
using NirsLab.Lab.Imports;
using NirsLab.Lab.Live;
using NirsLab.Lab.Montages;
using NirsLab.Lab.Pipelines;
using NirsLab.Lab.Protocols;
using NirsLab.Lab.Screens;
using NirsLab.Protocols.Design;
using NirsLab.Signal;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Support.Lab;

/// <summary>A test lab with one of everything that an address can name, and a session running on its rig.</summary>
internal sealed partial record FurnishedLab(
    TestLab Lab,
    LiveSession Run,
    string ScreenToken,
    IReadOnlyDictionary<string, object> Ids
)
{
    public static async Task<FurnishedLab> FillAsync(TestLab lab)
    {
        var session = await lab.AddSessionAsync(lab.SubjectId, seed: 1, trials: 4);
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        var file = Designs.WithMedia();
        var design = file.Design with
        {
            Name = "Long run",
            Blocks = [new Block("", 1, [new RestStep(20), Designs.Trials(1, 100)])],
            Feedback = new(FeedbackDisplay.Circles),
        };
        var protocol = await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, design, file.Media);
        var token = await lab.Get<ScreenPairing>()
            .RedeemAsync(await lab.Get<ScreenPairing>().OfferCodeAsync(lab.Operator, lab.RigId));
        var run = await lab.Get<LiveService>()
            .RecordAsync(lab.Operator, lab.Setup with { ProtocolId = protocol.Id, Speed = 5 });
        await Wait.UntilAsync(() => run.Inspect(FirstSite(run)).Count > 0);
        return new FurnishedLab(
            lab,
            run,
            token,
            new Dictionary<string, object>
            {
                ["sessions"] = session,
                ["studies"] = lab.StudyId,
                ["rigs"] = lab.RigId,
                ["protocols"] = protocol.Id,
                ["media"] = file.Media[0].Hash,
                ["decoders"] = await lab.AddDecoderAsync("Hand decoder", decoder, validation, session),
                ["pipelines"] = (
                    await lab.Get<PipelineService>()
                        .SaveAsync(lab.Operator, PipelineDesign.Review with { Name = "Plain" }, null)
                ).Id,
                ["montages"] = (await lab.Get<MontageService>().ListAsync())[0].Id,
                ["imports"] = lab.Get<ImportService>().Begin(lab.Operator).Id,
            }
        );
    }

    public static string FirstSite(LiveSession run) => run.Feed.Hemoglobin!.Pairs()[0].ToString();

    /// <summary>Fills each parameter of a route with the id of what the segment before it names.</summary>
    public string PathOf(string route) =>
        Parameter()
            .Replace(route, found => $"{found.Groups[1]}/{Ids.GetValueOrDefault(found.Groups[1].Value, "unknown")}");

    [GeneratedRegex(@"(\w*)/\{[^}]+\}")]
    private static partial Regex Parameter();
}
