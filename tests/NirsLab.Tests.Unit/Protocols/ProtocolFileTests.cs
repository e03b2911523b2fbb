using System.Text;
using CsCheck;
using NirsLab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks that protocol files are read back whole, and that wrong ones are refused in words.</summary>
public sealed class ProtocolFileTests
{
    private static readonly ProtocolFile Sample = Designs.WithMedia();
    private static readonly string Text = Encoding.UTF8.GetString(Sample.ToBytes());

    [Fact]
    public void Every_built_in_survives_its_file() =>
        Assert.All(BuiltInProtocols.All, protocol =>
            Assert.Equal(
                StoredJson.Write(protocol),
                StoredJson.Write(ProtocolFile.Read("p.json", new ProtocolFile(protocol, []).ToBytes()).Design)
            )
        );

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void Text_and_media_survive_in_any_usual_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);

        byte[] preamble = marked ? encoding.GetPreamble() : [];
        var read = ProtocolFile.Read("p.json", [.. preamble, .. encoding.GetBytes(Text)]);

        Assert.Equal(Sample.Design.Conditions, read.Design.Conditions);
        Assert.Equal([Designs.Png, Designs.Wav], read.Media.Select(file => file.Content.ToArray()));
    }

    [Theory]
    [InlineData(
        "\"formatVersion\": 1",
        "\"formatVersion\": 2, \"novel\": 1",
        "formatVersion: 2 is from a newer NirsLab"
    )]
    [InlineData("\"formatVersion\": 1,", "", "formatVersion: it is missing")]
    [InlineData("\"taskSeconds\": 10,", "", "blocks[0].steps[1].taskSeconds: it is missing")]
    [InlineData("\"taskSeconds\"", "\"taskSecs\"", "blocks[0].steps[1].taskSecs: there is no such field")]
    [InlineData("\"taskSeconds\": 10", "\"taskSeconds\": \"NaN\"", "taskSeconds: it must be a number")]
    [InlineData("\"taskSeconds\": 10", "\"taskSeconds\": 1e999", "taskSeconds: it must be a number")]
    [InlineData("\"taskSeconds\": 10", "\"taskSeconds\": 10, \"taskSeconds\": 5", "taskSeconds: it is given twice")]
    [InlineData("\"taskSeconds\": 10", "\"taskSeconds\": -1", "Block 1, step 2, Task (s): it must be from")]
    [InlineData("\"repeats\": 1", "\"repeats\": 1.5", "blocks[0].repeats: it must be a whole number")]
    [InlineData("\"steps\": [", "\"steps\": [null,", "blocks[0].steps[0]: it must be an object")]
    [InlineData("\"name\": \"test\"", "\"name\": null", "name: it must be text")]
    [InlineData("\"name\": \"test\"", "\"name\": \"\\ud800\"", "name: it holds a \\u escape")]
    [InlineData("\"type\": \"rest\",", "", "blocks[0].steps[0].type: it is missing")]
    [InlineData(
        "\"type\": \"display\"",
        "\"type\": \"video\"",
        "conditions[0].cue.type: it must be one of display, arithmetic"
    )]
    [InlineData("\"shuffled\"", "\"random\"", "order: it must be one of fixed, shuffled")]
    [InlineData("\"data\": \"iVBOR", "\"data\": \"*VBOR", "media[0].data: it must be Base64")]
    [InlineData("AAAAEAAAAB", "AAAAIAAAAB", "Condition 1, Image: a.png does not match its hash")]
    [InlineData("\"data\": \"iVBOR", "\"data\": \"PHN2Z", "Condition 1, Image: a.png is not a PNG")]
    [InlineData("\"blocks\": [", "\"blocks\": [,", "the JSON breaks at line")]
    public void A_wrong_field_is_named(string before, string after, string expected)
    {
        Assert.Contains(before, Text);
        Assert.Contains(expected, Refusal(Encoding.UTF8.GetBytes(Text.Replace(before, after))));
    }

    [Fact]
    public void Files_that_are_no_whole_protocol_are_refused()
    {
        Assert.Contains("is empty", Refusal([]));
        Assert.Contains("not text", Refusal(Designs.Png));
        Assert.Contains("not a NirsLab protocol", Refusal([.. "[1]"u8]));
        Assert.Contains(
            "b.wav is not among the file's media",
            Refusal((Sample with { Media = [Sample.Media[0]] }).ToBytes())
        );
        Assert.Contains(
            "larger than 100 MB",
            Assert.Throws<InputException>(() => ProtocolFile.CheckSize("p.json", (100 << 20) + 1)).Message
        );
    }

    [Fact]
    public void Whatever_a_value_is_changed_to_the_file_is_refused_in_words_or_runs()
    {
        var files = BuiltInProtocols
            .All.Select(protocol => new ProtocolFile(protocol, []))
            .Append(Sample)
            .Select(file => Encoding.UTF8.GetString(file.ToBytes()).Split('\n'));
        var values = Gen.OneOf(
            "null",
            "[]",
            "[null]",
            "{}",
            "\"\"",
            "true",
            "0",
            "1",
            "-1",
            "0.5",
            "2147483647",
            "-2147483648",
            "1e300"
        );
        Gen.Select(Gen.OneOf(files.ToArray()), Gen.Int[0, 10_000], values)
            .Sample(
                (lines, place, value) =>
                {
                    var index = place % lines.Length;
                    var line = lines[index];
                    var key = line[..(line.IndexOf(':') + 1)];
                    var comma = line.EndsWith(',') ? "," : "";
                    var changed = key + value + comma;
                    var text = string.Join('\n', [.. lines[..index], changed, .. lines[(index + 1)..]]);

                    ProtocolFile? read = null;
                    var error = Record.Exception(() =>
                    {
                        read = ProtocolFile.Read("p.json", Encoding.UTF8.GetBytes(text));
                    });

                    var runs = read is not null && read.Design.Expand(1).Periods.Count > 0;
                    Assert.True(error is InputException || runs, $"{changed}: {error}");
                },
                iter: 3000
            );
    }

    private static string Refusal(byte[] content) =>
        Assert.Throws<InputException>(() => ProtocolFile.Read("p.json", content)).Message;
}
