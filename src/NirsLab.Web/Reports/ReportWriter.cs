using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Review;
using NirsLab.Signal;

namespace NirsLab.Web.Reports;

/// <summary>Writes the report of a session or a file, as one HTML page that needs nothing else.</summary>
internal sealed class ReportWriter(JobRunner jobs, FaultLog faults)
{
    private const string JobName = "Writing a report";

    /// <summary>Writes the report of one of the lab's sessions.</summary>
    public async Task<string> WriteAsync(SessionReview review, PipelineDesign design, CancellationToken cancellation)
    {
        var session = review.Session;
        var source = SourceOf(review);
        var facts = new List<ReportFact>();
        if (session.Study is not null)
        {
            facts.Add(new ReportFact("Study", session.Study.Name));
        }

        if (!review.Header.IsStartUnknown)
        {
            facts.Add(new ReportFact("Started", $"{session.StartedUtc:yyyy-MM-dd HH:mm} UTC"));
        }

        facts.Add(new ReportFact("Source", source));
        facts.Add(new ReportFact("State", $"{session.State}, {session.Review.ToString().ToLowerInvariant()}"));
        facts.Add(new ReportFact("Session", session.Id));
        if (review.Missing.Describe() is { } missing)
        {
            facts.Add(new ReportFact("Missing signal", missing));
        }

        if (session.Damage is not null)
        {
            facts.Add(new ReportFact("Damage", session.Damage));
        }

        var title = $"{session.Subject?.Code ?? "Session"} · {session.ProtocolName ?? source}";
        var report = await jobs.RunAsync(JobName, Compose, cancellation);
        return await RenderAsync(report);

        Report Compose()
        {
            var prepared = review.Analysis(design, cancellation);
            return new ReportContent(prepared, review, faults, cancellation).Compose(title, facts);
        }
    }

    /// <summary>Writes the report of a file that is not one of the lab's sessions.</summary>
    public async Task<string> WriteAsync(
        string title,
        Recording recording,
        PipelineDesign design,
        CancellationToken cancellation
    )
    {
        var report = await jobs.RunAsync(JobName, Compose, cancellation);
        return await RenderAsync(report);

        Report Compose()
        {
            var prepared = PreparedSession.Prepare(new SessionData(recording), design, cancellation);
            return new ReportContent(prepared, review: null, faults, cancellation).Compose(title, facts: []);
        }
    }

    // The session's stored source is not used, since it may be an imported file's name, which often names the subject.
    private static string SourceOf(SessionReview review)
    {
        var devices = string.Join(", ", review.Header.Devices);
        return review.Session.ReplayOfId is { } original ? $"{devices} of session {original}" : devices;
    }

    private static async Task<string> RenderAsync(Report report)
    {
        // This encoder leaves letters such as µ as they are, so that the file can be searched for them.
        var encoder = HtmlEncoder.Create(UnicodeRanges.All);
        await using var services = new ServiceCollection().AddSingleton(encoder).BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = new Dictionary<string, object?> { [nameof(ReportDocument.Report)] = report };
        return await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var document = await renderer.RenderComponentAsync<ReportDocument>(
                ParameterView.FromDictionary(parameters)
            );
            return document.ToHtmlString();
        });
    }
}
