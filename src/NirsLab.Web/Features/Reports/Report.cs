using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;
using NirsLab.Signal;
using NirsLab.Web.Features.Review;
using NirsLab.Web.Hosting;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Reports;

/// <summary>One HTML file that needs nothing else.</summary>
internal static class Report
{
    public static Task<string> OfAsync(SessionReview review, PipelineDesign design, CancellationToken cancellation)
    {
        // Not the catalog's source: an imported file is often named after its subject.
        var session = review.Session;
        var source =
            string.Join(", ", review.Header.Devices)
            + (review.Session.ReplayOfId is { } replayed ? $" of session {replayed}" : "");
        (string, string?)[] facts =
        [
            ("Study", session.Study?.Name),
            ("Started", review.Header.IsStartUnknown ? null : $"{session.StartedUtc:yyyy-MM-dd HH:mm} UTC"),
            ("Source", source),
            ("State", $"{session.State}, {session.Review.ToString().ToLowerInvariant()}"),
            ("Session", session.Id),
        ];
        return RenderAsync(
            $"{session.Subject?.Code ?? "Session"} · {session.ProtocolName ?? source}",
            facts,
            () => review.Analysis(design, cancellation),
            review,
            cancellation
        );
    }

    public static Task<string> OfAsync(
        string fileName,
        Recording recording,
        PipelineDesign design,
        double? ageYears,
        CancellationToken cancellation
    ) =>
        RenderAsync(
            fileName,
            [],
            () => new SessionAnalysis(recording, design, ageYears, [], [], new HashSet<string>(), cancellation),
            null,
            cancellation
        );

    private static async Task<string> RenderAsync(
        string title,
        (string Name, string? Value)[] facts,
        Func<SessionAnalysis> analyse,
        SessionReview? review,
        CancellationToken cancellation
    )
    {
        var analysis = await Background.RunAsync(analyse, cancellation);
        var trials = string.Join(
            ", ",
            analysis.Conditions.Select(condition => $"{analysis.TrialsOf(condition).Count} of “{condition}”")
        );
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?>
            {
                [nameof(ReportDocument.Title)] = title,
                [nameof(ReportDocument.Facts)] =
                    (IReadOnlyList<(string, string)>)
                        [
                            .. facts.Where(fact => fact.Value is not null).Select(fact => (fact.Name, fact.Value!)),
                            ("Length", Wording.Clock(analysis.Recording.Main.EndSeconds)),
                            ("Trials", trials.Length > 0 ? trials : "None"),
                        ],
                [nameof(ReportDocument.Sections)] = await Background.RunAsync(
                    new ReportContent(analysis, review, cancellation).Sections,
                    cancellation
                ),
                [nameof(ReportDocument.Unit)] = analysis.Unit,
            }
        );
        await using var services = new ServiceCollection()
            .AddSingleton(System.Text.Encodings.Web.HtmlEncoder.Create(System.Text.Unicode.UnicodeRanges.All))
            .BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        return await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<ReportDocument>(parameters)).ToHtmlString()
        );
    }
}
