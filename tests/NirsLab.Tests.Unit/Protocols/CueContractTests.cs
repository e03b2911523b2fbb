using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Tests.Unit.Core;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks what every registered kind of cue must do.</summary>
public sealed class CueContractTests
{
    public static TheoryData<string> Kinds { get; } = [.. CueCatalog.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_starter_is_valid_editable_stored_and_drawn_by_its_seed(string name)
    {
        var kind = Assert.Single(CueCatalog.All, candidate => candidate.Name == name);
        var condition = new Condition("task", kind.Starter, new SubjectTask(Activity.Mental));
        var trials = new TrialsStep(["task"], Repeats: 2, TaskSeconds: 10, RestMinSeconds: 5, RestMaxSeconds: 9)
        {
            InstructionSeconds = kind.InstructionSeconds,
        };
        var protocol = new Protocol("Contract", "", [condition], [new Block("", Repeats: 1, [trials])]);
        var reread = ProtocolFile.Read("contract.json", new ProtocolFile(protocol, []).ToBytes()).Design;
        var timeline = protocol.Expand(seed: 1);

        Assert.Single(CueCatalog.All, other => other.Title == kind.Title);
        Assert.Same(kind, kind.Starter.Kind);
        Assert.Empty(protocol.Problems());
        Assert.StartsWith($"{{\"type\":\"{name}\"", StoredJson.Write(kind.Starter));
        Assert.Equal(kind.Starter, reread.Conditions[0].Cue);
        Assert.Equal(2, timeline.TrialCount);
        Assert.All(timeline.Periods, period => Assert.InRange(period.Stimuli.Count, 0, kind.Starter.ItemCount));
        Assert.Equal(StoredJson.Write(timeline), StoredJson.Write(reread.Expand(seed: 1)));
        DescribedFieldAssert.AreEditable(kind.Fields, kind.Starter);
    }

    [Fact]
    public void Every_kind_is_registered()
    {
        var types = typeof(CueDesign).Assembly.GetTypes();
        var cues = types.Where(type => type.IsSubclassOf(typeof(CueDesign)) && !type.IsAbstract);

        Assert.Empty(cues.Except(CueCatalog.All.Select(kind => kind.CueType)));
    }
}
