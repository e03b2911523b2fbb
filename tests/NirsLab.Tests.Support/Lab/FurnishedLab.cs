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

/// <summary>
/// Holds a test lab with one of everything that an address can name, and a session running on its rig.
/// </summary>
internal sealed partial record FurnishedLab(
    TestLab Lab,
    LiveSession Live,
    string ScreenToken,
    IReadOnlyDictionary<string, object> Ids
)
{
    public static async Task<FurnishedLab> FillAsync(TestLab lab)
    {
        var sessionId = await lab.AddSessionAsync(lab.SubjectId, seed: 1, trials: 4);
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        var file = Designs.WithMedia();
        var design = file.Design with
        {
            Name = "Long run",
            Blocks = [new Block("", 1, [new RestStep(20), Designs.Trials(1, 100)])],
            Feedback = new(FeedbackDisplay.Circles),
        };
        var protocol = await lab.Get<ProtocolService>().CreateAsync(lab.Operator, lab.StudyId, design, file.Media);

        var pairing = lab.Get<ScreenPairing>();
        var pairingCode = await pairing.OfferCodeAsync(lab.Operator, lab.RigId);
        var screenToken = await pairing.RedeemAsync(pairingCode);

        var setup = lab.Setup with { ProtocolId = protocol.Id, Speed = 5 };
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, setup);
        await Wait.UntilAsync(() => live.Inspect(FirstSite(live)).Count > 0);

        var decoderId = await lab.AddDecoderAsync("Hand decoder", decoder, validation, sessionId);
        var pipelineDesign = PipelineDesign.Review with { Name = "Plain" };
        var pipeline = await lab.Get<PipelineService>().SaveAsync(lab.Operator, pipelineDesign, null);
        var montages = await lab.Get<MontageService>().ListAsync();
        var import = lab.Get<ImportService>().Begin(lab.Operator);
        var ids = new Dictionary<string, object>
        {
            ["sessions"] = sessionId,
            ["studies"] = lab.StudyId,
            ["rigs"] = lab.RigId,
            ["protocols"] = protocol.Id,
            ["media"] = file.Media[0].Hash,
            ["decoders"] = decoderId,
            ["pipelines"] = pipeline.Id,
            ["montages"] = montages[0].Id,
            ["imports"] = import.Id,
        };
        return new FurnishedLab(lab, live, screenToken, ids);
    }

    public static string FirstSite(LiveSession live) => live.Feed.Hemoglobin!.Pairs()[0].ToString();

    /// <summary>Fills each parameter of a route with the id of what the segment before it names.</summary>
    public string PathOf(string route) =>
        Parameter()
            .Replace(route, match =>
            {
                var segment = match.Groups[1].Value;
                var id = Ids.GetValueOrDefault(segment, "unknown");
                return $"{segment}/{id}";
            });

    [GeneratedRegex(@"(\w*)/\{[^}]+\}")]
    private static partial Regex Parameter();
}
