using System.Text;
using System.Text.Json.Nodes;
using NirsLab.Protocols;
using NirsLab.Protocols.Files;
using NirsLab.Signal;

namespace NirsLab.Tests.Unit;

/// <summary>Damages valid pipeline and protocol files in many ways, and checks the words of each refusal.</summary>
public sealed class JsonMessageTests
{
    private const string Placeholder = "@@";

    private static readonly string[] WrongValues =
    [
        "null",
        "true",
        "-1",
        "0.5",
        "1e999",
        "99999999999",
        "\"\"",
        "\"text\"",
        "\"\\ud800\"",
        "[]",
        "[null]",
        "{}",
        "{\"\\ud800\":1}",
    ];

    [Fact]
    public void No_damage_to_a_pipeline_is_refused_in_the_words_of_dotnet() =>
        AssertPlainRefusals(StoredJson.Write(PipelineDesign.Review), json =>
        {
            if (PipelineDesign.Read(json).Problems() is [var problem, ..])
            {
                throw new InputException(problem);
            }
        });

    [Fact]
    public void No_damage_to_a_protocol_is_refused_in_the_words_of_dotnet() =>
        AssertPlainRefusals(
            Encoding.UTF8.GetString(new ProtocolFile(BuiltInProtocols.Named("neurofeedback"), []).ToBytes()),
            json => ProtocolFile.Read("file", Encoding.UTF8.GetBytes(json))
        );

    [Theory]
    [InlineData("""{"name":"a","optical":{},"eeg":[]}""", "optical: it must be a list of stages")]
    [InlineData("""{"name":"a","optical":[],"eeg":[{"low":1}]}""", "eeg[0]: a stage needs its name")]
    [InlineData("""{"name":"a","isLive":"yes","optical":[],"eeg":[]}""", "isLive: it must be true or false")]
    [InlineData("{\n\"name\": 'a'}", "line 2, position 9")]
    public void A_pipelines_refusal_says_where_the_mistake_is(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => PipelineDesign.Read(json)).Message);

    private static void AssertPlainRefusals(string valid, Action<string> read)
    {
        read(valid);
        var refusalCount = 0;
        foreach (var damaged in WithWrongValues(valid).Concat(WithBrokenText(valid)))
        {
            try
            {
                read(damaged);
            }
            catch (InputException refusal)
            {
                PlainWording.Require(refusal.Message);
                refusalCount++;
            }
        }

        Assert.True(refusalCount > 300, $"Only {refusalCount} were refused.");
    }

    private static IEnumerable<string> WithBrokenText(string valid) =>
        Enumerable.Range(0, valid.Length).SelectMany(place => new[] { valid[..place], valid.Remove(place, 1) });

    private static IEnumerable<string> WithWrongValues(string valid)
    {
        var nodeCount = Descendants(JsonNode.Parse(valid)).Count();
        var templates = Enumerable
            .Range(0, nodeCount)
            .Select(index =>
            {
                var root = JsonNode.Parse(valid)!;
                Descendants(root).ElementAt(index).ReplaceWith(Placeholder);
                return root.ToJsonString();
            });
        var replaced = templates.SelectMany(template =>
            WrongValues.Select(value => template.Replace($"\"{Placeholder}\"", value))
        );
        return replaced.Concat(WrongValues);
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode? node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject fields => fields.Select(field => field.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }
}
