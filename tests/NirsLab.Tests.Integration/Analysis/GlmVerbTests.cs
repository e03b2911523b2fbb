namespace NirsLab.Tests.Integration.Analysis;

/// <summary>Runs the <c>glm</c> verb on real recordings of finger tapping.</summary>
public sealed class GlmVerbTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("tapping/tapping.snirf")]
    [InlineData("tapping/subject-1/run-1.nirs")]
    [InlineData("tapping/subject-1/run-2.nirs")]
    [InlineData("tapping/subject-2/run-1.nirs")]
    [InlineData("tapping/subject-2/run-2.nirs")]
    public async Task The_verb_finds_the_tapping_response(string file)
    {
        var result = await Cli.SucceedAsync("glm", Corpus.Recording(file), "--json");

        var tByChannel = new Dictionary<string, double>();
        foreach (var row in result.Json.GetProperty("results").EnumerateArray())
        {
            var channel = row.GetProperty("channel").GetString()!;
            var rises = row.GetProperty("q").GetDouble() < 0.05 && row.GetProperty("beta").GetDouble() > 0;
            if (rises && channel.EndsWith("hbo", StringComparison.Ordinal))
            {
                tByChannel.Add(channel, row.GetProperty("t").GetDouble());
            }
        }

        output.WriteLine($"{file}: {tByChannel.Count} pairs, t up to {tByChannel.Values.DefaultIfEmpty().Max():0.0}");
        Assert.Contains(tByChannel.Keys, channel => channel is "S10_D9 hbo" or "S9_D9 hbo" or "S7_D9 hbo");
    }
}
