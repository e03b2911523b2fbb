using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using NirsLab.Analysis.Sessions;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;
using NirsLab.Lab.Review;
using NirsLab.Lab.Studies;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Reports;

namespace NirsLab.Tests.Integration.Pinned;

/// <summary>Checks that review and the study view still give their pinned results.</summary>
public sealed partial class PinnedReviewTests
{
    [Fact]
    public async Task Review_of_a_marked_hybrid_session_gives_the_pinned_results()
    {
        await using var lab = await TestLab.StartAsync();
        var recording = await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, seconds: 200);
        var id = await lab.ImportAsync(recording);
        var badSpan = new Annotation
        {
            Kind = AnnotationKind.BadSpan,
            OnsetSeconds = 57,
            DurationSeconds = 2,
        };
        var badPair = new Annotation { Kind = AnnotationKind.BadChannel, Label = $"{recording.Main.Info.Pairs()[0]}" };
        await lab.Get<ReviewService>().AnnotateAsync(lab.Supervisor, id, badSpan);
        await lab.Get<ReviewService>().AnnotateAsync(lab.Supervisor, id, badPair);

        PinnedResult.AssertUnchanged("review-simulated", await ReviewLinesAsync(lab, id));
    }

    [Fact]
    public async Task Review_of_a_real_recording_gives_the_pinned_results()
    {
        var recording = RecordingFiles.Read(Corpus.Recording("tapping/tapping.snirf"));
        await using var lab = await TestLab.StartAsync();
        var id = await lab.ImportAsync(recording);

        PinnedResult.AssertUnchanged("review-tapping", await ReviewLinesAsync(lab, id));
    }

    [Fact]
    public async Task The_study_view_of_simulated_subjects_gives_the_pinned_results()
    {
        await using var lab = await TestLab.StartAsync();
        for (var seed = 1; seed <= 3; seed++)
        {
            var subjectId = await lab.AddSubjectAsync($"G-{seed}");
            await lab.AddSessionAsync(subjectId, seed, trials: 4);
        }

        PinnedResult.AssertUnchanged("study-simulated", await StudyLinesAsync(lab));
    }

    [Fact]
    public async Task The_study_view_of_real_subjects_gives_the_pinned_results()
    {
        var folder = Corpus.Recording("tapping");
        await using var lab = await TestLab.StartAsync();
        foreach (var subject in new[] { "subject-1", "subject-2" })
        {
            var subjectId = await lab.AddSubjectAsync(subject);
            foreach (var run in new[] { "run-1.nirs", "run-2.nirs" })
            {
                await lab.ImportAsync(RecordingFiles.Read(Path.Combine(folder, subject, run)), subjectId);
            }
        }

        PinnedResult.AssertUnchanged("study-tapping", await StudyLinesAsync(lab));
    }

    /// <summary>Returns each pair's mean response, and then the words and numbers of the report.</summary>
    private static async Task<List<string>> ReviewLinesAsync(TestLab lab, string id)
    {
        var review = await lab.Get<ReviewService>().OpenAsync(lab.Supervisor, id);
        var analysis = review.Analysis(PipelineDesign.Review, CancellationToken.None);
        var lines = new List<string> { $"Left out: {string.Join(", ", analysis.Excluded)}" };
        foreach (var condition in analysis.Conditions)
        {
            var summary = ResponseSummary.Of(analysis, condition, chosen: null);
            lines.AddRange(summary.Map.Select(entry => $"{condition} {entry.Key}: {entry.Value:G9}"));
        }

        var html = await lab.Get<ReportWriter>().WriteAsync(review, PipelineDesign.Review, CancellationToken.None);
        foreach (Match paragraph in ParagraphOrRow().Matches(html))
        {
            var text = WebUtility.HtmlDecode(TagsAndSpaces().Replace(paragraph.Value, " ")).Trim();
            lines.Add(Varying().Replace(text, "…"));
        }

        return lines;
    }

    /// <summary>Returns the group's rows of the exported table, and each subject's mean over the long pairs.</summary>
    private static async Task<IEnumerable<string>> StudyLinesAsync(TestLab lab)
    {
        var service = lab.Get<StudyResultsService>();
        var study = await service.GetAsync(lab.Supervisor, lab.StudyId);
        var responses = service.Average(study, StudyResults.NoProtocol, _ => { }, CancellationToken.None);
        using var table = await service.ExportAsync(lab.Supervisor, study, StudyResults.NoProtocol, responses, default);
        var rows = Encoding.UTF8.GetString(table.ToArray()).Split('\n').Select(row => row.Trim());
        return rows.Where(row => PinnedRow().IsMatch(row));
    }

    [GeneratedRegex(@"<(p|tr)[ >].*?</\1>", RegexOptions.Singleline)]
    private static partial Regex ParagraphOrRow();

    [GeneratedRegex(@"(<[^>]*>|\s)+")]
    private static partial Regex TagsAndSpaces();

    /// <summary>Matches a session's id, a date and the software's version.</summary>
    [GeneratedRegex(@"\d{8}-\d{6}-\w{6}|\d{4}-\d\d-\d\d( \d\d:\d\d)?|NirsLab \d[\w.+]*")]
    private static partial Regex Varying();

    [GeneratedRegex(@"^,group,.*,(hbo_response|hbo_q|hbr_response),|^,subject,.*,long_pairs,")]
    private static partial Regex PinnedRow();
}
