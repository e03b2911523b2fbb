using NirsLab.Protocols;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Tests.Support.Samples;
using NirsLab.Web.Features.Protocols.Designer;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks the designer's draft of a protocol, and its picture of the timeline.</summary>
public sealed class ProtocolDraftTests
{
    [Fact]
    public void An_untouched_draft_is_its_protocol() =>
        Assert.All(BuiltInProtocols.All, design =>
            Assert.Equal(StoredJson.Write(design), StoredJson.Write(ProtocolDraft.Of(design).ToProtocol()))
        );

    [Fact]
    public void Steps_follow_a_condition_whose_name_passes_through_anothers()
    {
        var draft = ProtocolDraft.Of(Designs.Of(Designs.Trials(2, 5)));
        foreach (var name in new[] { "", "c1", "c1 again " })
        {
            draft.Change(draft.Conditions[0], draft.Conditions[0].Value with { Name = name });
        }

        Assert.Equal(["c1 again", "c1"], ((TrialsStep)draft.ToProtocol().Blocks[0].Steps[1]).Conditions);
    }

    [Fact]
    public void Whatever_is_added_or_chosen_the_draft_stays_valid()
    {
        Assert.Empty(ProtocolAdvice.For(Starters.Blank));
        foreach (var cue in CueCatalog.All.Select(kind => kind.Starter))
        {
            var draft = ProtocolDraft.Of(Starters.Blank);
            draft.AddCondition();
            draft.Change(draft.Conditions[1], draft.Conditions[1].Value with { Cue = cue });
            draft.AddBlock();
            foreach (var step in Starters.Steps)
            {
                draft.AddStep(draft.Blocks[1], step);
            }

            draft.RemoveCondition(draft.Conditions[0]);
            Assert.Equal(["task 2"], draft.ToProtocol().Expand(1).Trials().Select(trial => trial.Label).Distinct());
        }
    }

    [Fact]
    public void The_picture_puts_each_trial_where_it_falls()
    {
        var design = Designs.Of(new TrialsStep(["a", "b"], 1, 10, 30, 30) { Order = TrialOrder.Fixed });

        var picture = new TimelinePicture(design, design.Expand(1), TimelinePicture.MaxSeconds);

        // The picture is 1500 units wide and spans 100 s, with tasks at 20 s and 60 s.
        Assert.Equal(["M300 0H450V100H300Z", "M900 0H1050V100H900Z"], picture.Lanes.Select(lane => lane.TrialBars));
        Assert.Equal(
            [(0, "0:00"), (30, "0:30"), (60, "1:00"), (90, "1:30")],
            picture.Ticks.Select(tick => (tick.Percent, tick.Text))
        );
    }
}
