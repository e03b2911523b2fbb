using System.Globalization;
using NirsLab.Analysis.Groups;
using NirsLab.Analysis.Studies;
using NirsLab.Lab.Studies;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Features.Studies;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the group results of a study.</summary>
public sealed class StudyResultsTests
{
    [Fact]
    public void Arms_that_do_not_overlap_get_the_least_p_that_their_sizes_allow()
    {
        // 2 of the 70 ways to split 8 ranks in half are as extreme.
        Assert.StartsWith(
            "Mean 6.5 µM in the real arm (n = 4) and 2.5 µM in the sham arm (n = 4); rank-sum p = 0.029",
            StudyWording.OfArms([5, 6, 7, 8], [1, 2, 3, 4], "µM")
        );
        Assert.EndsWith("at least 2 in each.", StudyWording.OfArms([5, 6], [1], "µM"));
    }

    [Fact]
    public async Task The_group_responds_to_moving_and_not_to_keeping_still()
    {
        await using var lab = await TestLab.StartAsync();
        for (var seed = 1; seed <= 6; seed++)
        {
            var subjectId = await lab.AddSubjectAsync($"G-{seed}");
            await lab.AddSessionAsync(subjectId, seed, trials: 10);
        }

        var (study, responses) = await AverageAsync(lab);
        var paired = responses.Paired(SimulatedStudy.Moving, SimulatedStudy.Still);
        var map = GroupMap.Of(paired.ConvertAll(entry => entry.First), Chromophore.Hbo);
        var best = map.MaxBy(entry => entry.Effect.Mean)!;
        var average = GrandAverage.Of(paired.Select(entry => entry.First), best.Pair);
        var peak = Array.IndexOf(average.Hbo.Mean, average.Hbo.Mean.Max());

        Assert.True(best.IsDiscovery, $"{best}");
        var sourceMm = responses.Sessions[0].Montage.Source(best.Pair.Source)!.PositionMm!.Value;
        Assert.True(sourceMm.X < 0, "The right hand belongs to the left hemisphere.");
        Assert.DoesNotContain(map, entry => responses.Sessions[0].Montage.IsShort(entry.Pair));
        Assert.DoesNotContain(GroupMap.Of(paired.ConvertAll(entry => entry.Second), Chromophore.Hbo), entry =>
            entry.IsDiscovery && entry.Effect.Mean > 0
        );
        Assert.InRange(average.Hbo.TimesSeconds[peak], 6, 15);
        Assert.True(average.Hbo.Lower[peak] > 0 && average.Hbr.Mean[peak] < 0);

        using var table = new MemoryStream();
        StudyTable.Write(table, study, StudyResults.NoProtocol, responses);
        var csv = System.Text.Encoding.UTF8.GetString(table.ToArray());
        var rows = csv.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var subjects = rows.FindAll(row =>
            row is [_, "subject", _, _, _, SimulatedStudy.Moving, var pair, "hbo_response", _, "µM", "5"]
            && pair == $"{best.Pair}"
        );
        Assert.Equal(6, subjects.Count);
        Assert.Equal(best.Effect.Mean, subjects.Average(row => double.Parse(row[8], CultureInfo.InvariantCulture)), 9);
        Assert.Contains(rows, row => row[5] == $"'{SimulatedStudy.Still}");
    }

    [Fact]
    public async Task Unfit_sessions_and_bad_pairs_are_left_out_and_only_members_see_any()
    {
        await using var lab = await TestLab.StartAsync();
        await lab.AddSessionAsync(lab.SubjectId, 1, session => session.Review = ReviewState.Flagged, trials: 2);
        await lab.AddSessionAsync(lab.SubjectId, 2, session => session.State = SessionState.Aborted, trials: 2);
        var kept = await lab.AddSessionAsync(lab.SubjectId, 3, trials: 2);
        await lab.AddSessionAsync(lab.SubjectId, 4, session => session.ReplayOfId = kept, trials: 2);
        await lab.AddSessionAsync(lab.SubjectId, 5, session => session.ProtocolName = "other", trials: 2);
        await lab.AddSessionAsync(lab.SubjectId, 6, trials: 0);
        var (_, unmarked) = await AverageAsync(lab);
        var bad = unmarked.Pairs[0];
        await using (var catalog = lab.Get<LabFolder>().OpenCatalog())
        {
            catalog.Annotations.Add(
                new Annotation
                {
                    SessionId = kept,
                    Kind = AnnotationKind.BadChannel,
                    Label = $"{bad}",
                }
            );
            await catalog.SaveChangesAsync();
        }

        var (study, responses) = await AverageAsync(lab);

        Assert.Equal([(kept, 3)], responses.Sessions.Select(entry => (entry.Key.Id, entry.Key.Number)));
        Assert.Equal("It has no trials.", Assert.Single(responses.LeftOut).Reason);
        Assert.Equal("1 flagged, 1 aborted, 1 replayed", StudyWording.Exclusions(study.Sessions));
        Assert.DoesNotContain(bad, responses.Pairs);
        Assert.Throws<OperationCanceledException>(() =>
            lab.Get<StudyResultsService>().Average(study, "other", _ => { }, new CancellationToken(canceled: true))
        );
        await Wait.RefusedAsync("not a member", () =>
            lab.Get<StudyResultsService>().GetAsync(lab.Outsider, lab.StudyId)
        );
        await Wait.RefusedAsync("not a member", () =>
            lab.Get<StudyResultsService>().GetAsync(lab.Administrator, lab.StudyId)
        );
    }

    [Fact]
    public async Task Modalities_come_from_the_newest_hybrid_decoder_that_is_the_subjects_own()
    {
        await using var lab = await TestLab.StartAsync();
        var (decoder, validation) = await SimulatedStudy.TrainHybridAsync();
        var subjectsSession = await lab.AddSessionAsync(lab.SubjectId, 1, trials: 0);
        var flagged = await lab.AddSessionAsync(
            lab.SubjectId,
            2,
            session => session.Review = ReviewState.Flagged,
            trials: 0
        );
        var otherSubject = await lab.AddSubjectAsync("P-02");
        var others = await lab.AddSessionAsync(otherSubject, 3, trials: 0);
        await lab.AddDecoderAsync("Older", decoder, validation, subjectsSession);
        await lab.AddDecoderAsync("Newer", decoder, validation, subjectsSession);
        await lab.AddDecoderAsync("Pooled", decoder, validation, subjectsSession, others);
        await lab.AddDecoderAsync("Flagged", decoder, validation, subjectsSession, flagged);
        await lab.AddDecoderAsync(
            "Light",
            decoder with
            {
                Design = decoder.Design with { Eeg = null },
            },
            validation,
            subjectsSession
        );

        var study = await lab.Get<StudyResultsService>().GetAsync(lab.Supervisor, lab.StudyId);
        var scores = Assert.Single(ModalityScores.Of(study, StudyResults.NoProtocol));

        Assert.Equal(("P-01", "Newer"), (scores.Subject, scores.Decoder.Name));
        Assert.Equal(
            (
                validation.Parts[0].Accuracy.Balanced,
                validation.Parts[1].Accuracy.Balanced,
                validation.Accuracy.Balanced
            ),
            (scores.Optical, scores.Eeg, scores.Hybrid)
        );
    }

    private static async Task<(StudyResults Study, GroupResponses Responses)> AverageAsync(TestLab lab)
    {
        var study = await lab.Get<StudyResultsService>().GetAsync(lab.Supervisor, lab.StudyId);
        return (study, lab.Get<StudyResultsService>().Average(study, StudyResults.NoProtocol, _ => { }, default));
    }
}
