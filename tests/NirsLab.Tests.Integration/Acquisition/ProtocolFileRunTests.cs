using NirsLab.Protocols;
using NirsLab.Protocols.Files;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks that the command line runs a protocol from a file.</summary>
public sealed class ProtocolFileRunTests
{
    [Fact]
    public async Task A_file_expands_and_records_like_the_protocol_that_it_holds()
    {
        using var temp = new TempFolder();
        var file = temp.PathOf("p.json");
        var lab = temp.PathOf("lab");
        var protocol = BuiltInProtocols.Named("hand-foot") with { Name = "mine" };
        await File.WriteAllBytesAsync(file, new ProtocolFile(protocol, []).ToBytes());

        await Cli.SucceedAsync("record", "--source", "simulator", "--protocol", file, "--speed", "1000", "--data", lab);
        var builtIn = await Cli.SucceedAsync("protocol", "hand-foot", "--seed", "4");
        var fromFile = await Cli.SucceedAsync("protocol", file, "--seed", "4");
        var sessions = await Cli.SucceedAsync("sessions", "--json", "--data", lab);

        Assert.Equal(builtIn.Output, fromFile.Output);
        Assert.Equal("mine", sessions.Json[0].GetProperty("protocol").GetString());
    }
}
