using System.Text.Json;

namespace NirsLab.Signal.Catalog;

/// <summary>Reads a pipeline that a person may have edited, and says which field is wrong if it cannot.</summary>
internal static class PipelineJson
{
    public static PipelineDesign Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"It is not a pipeline, or it is cut short: {JsonShape.DescribeBreak(error)}",
                error
            );
        }
    }

    private static PipelineDesign Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                "It is not a pipeline: it needs a name, and the lists \"optical\" and \"eeg\", in { }."
            );
        }

        var fields = JsonShape.Properties(root, path: "");
        var version = Optional(fields, "formatVersion", PipelineDesign.CurrentFormatVersion);
        if (version > PipelineDesign.CurrentFormatVersion)
        {
            throw new InputException("It was written by a newer NirsLab. Update NirsLab to use it.");
        }

        var name = JsonShape.Read<string>(Required(fields, "name"), "name");
        var isLive = Optional(fields, "isLive", false);
        return new PipelineDesign(name, isLive, Stages(fields, "optical"), Stages(fields, "eeg"))
        {
            FormatVersion = version,
        };
    }

    private static T Optional<T>(Dictionary<string, JsonElement> fields, string name, T otherwise) =>
        fields.TryGetValue(name, out var value) ? JsonShape.Read<T>(value, name) : otherwise;

    private static JsonElement Required(Dictionary<string, JsonElement> fields, string name)
    {
        if (!fields.TryGetValue(name, out var value))
        {
            throw new InputException($"It is not a pipeline: \"{name}\" is missing.");
        }

        return value;
    }

    private static List<Stage> Stages(Dictionary<string, JsonElement> fields, string name)
    {
        var list = Required(fields, name);
        if (list.ValueKind != JsonValueKind.Array)
        {
            throw new InputException($"{name}: it must be a list of stages, in [ ].");
        }

        return [.. list.EnumerateArray().Select((stage, index) => ReadStage(stage, $"{name}[{index}]"))];
    }

    private static Stage ReadStage(JsonElement stage, string path)
    {
        var fields = JsonShape.Properties(stage, path);
        if (fields.GetValueOrDefault(StageJson.NameKey).ValueKind != JsonValueKind.String)
        {
            throw new InputException($"{path}: a stage needs its name, in quotes, under \"{StageJson.NameKey}\".");
        }

        // Reading each text here refuses a broken escape, and names its field.
        foreach (var (key, text) in fields.Where(entry => entry.Value.ValueKind == JsonValueKind.String))
        {
            JsonShape.Read<string>(text, $"{path}.{key}");
        }

        return stage.Deserialize<Stage>(StoredJson.Options)!;
    }
}
