using NirsLab.Analysis.Decoding;
using NirsLab.Lab.Decoders;
using NirsLab.Lab.Live;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks who may train and save decoders, and what the <c>decode</c> verb refuses.</summary>
public sealed class DecoderAccessTests
{
    [Fact]
    public async Task A_decoder_stays_in_its_study_and_only_an_operator_saves_one()
    {
        await using var lab = await TestLab.StartAsync();
        var decoders = lab.Get<DecoderService>();
        var protocolId = await lab.ProtocolIdAsync("finger-tapping");
        var setup = lab.Setup with { ProtocolId = protocolId, Speed = 2000 };
        var live = await lab.Get<LiveService>().RecordAsync(lab.Operator, setup);
        await live.Completion.WaitAsync(Wait.Limit);
        var described = await decoders.DescribeAsync(lab.Supervisor, live.SessionId!);
        var header = described.Header;
        var design = DecoderDesign.DefaultFor(
            [new("tap", ["tap"]), DecoderClass.Rest],
            [(header.Streams, header.Montage)]
        );

        var trained = await decoders.TrainAsync(lab.Supervisor, [live.SessionId!], design, false, _ => { }, default);
        await Wait.RefusedAsync("needs an operator", () => decoders.SaveAsync(lab.Supervisor, "Tap", trained));
        var id = await decoders.SaveAsync(lab.Operator, "Tap", trained);

        Assert.Empty(await decoders.ListAsync(lab.Outsider));
        await Wait.RefusedAsync("not a member", () => decoders.GetAsync(lab.Outsider, id));
        await Wait.RefusedAsync("not a member", () => decoders.DeleteAsync(lab.Outsider, id));
        await Wait.RefusedAsync("not a member", () =>
            decoders.TrainAsync(lab.Outsider, [live.SessionId!], design, false, _ => { }, default)
        );
        var saved = await decoders.GetAsync(lab.Supervisor, id);
        Assert.Equal(live.SessionId, Assert.Single(saved.TrainedOn).Id);
    }

    [Theory]
    [InlineData("tap", "3:13", "at least two")]
    [InlineData("tap,kick", "3:13", "kick")]
    [InlineData("tap,rest", "3:13", "Too few trials")]
    [InlineData("tap,rest", "3-13", "FROM:TO")]
    public async Task The_verb_names_what_is_wrong(string classes, string window, string reason)
    {
        using var temp = new TempFolder();

        var input = await SimulatedFile.WriteAsync(temp.PathOf("short.snirf"), 100);
        var result = await Cli.RunAsync("decode", input, "--classes", classes, "--window", window, "--json");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Errors);
    }
}
