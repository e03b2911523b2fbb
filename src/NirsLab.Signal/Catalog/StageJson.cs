using System.Text.Json;
using System.Text.Json.Serialization;

namespace NirsLab.Signal.Catalog;

/// <summary>Stores a stage as its name and every setting, under the command line's keys, so that a later change of a default changes nothing stored.</summary>
internal sealed class StageJson : JsonConverter<Stage>
{
    public const string NameKey = "step";

    public override Stage Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var stored = JsonElement.ParseValue(ref reader);
        if (
            stored.ValueKind != JsonValueKind.Object
            || !stored.TryGetProperty(NameKey, out var name)
            || name.ValueKind != JsonValueKind.String
        )
        {
            throw new JsonException($"A stage needs its name under \"{NameKey}\".");
        }

        try
        {
            return StageCatalog
                .Find(name.GetString()!)
                ?.Create(
                    stored
                        .EnumerateObject()
                        .Where(entry => entry.Name != NameKey)
                        .Select(entry => (entry.Name, entry.Value.ToString()))
                )
                ?? new UnusableStage
                {
                    Name = name.GetString()!,
                    Json = stored.GetRawText(),
                    Reason = "there is no such step here. Put its plugin in the plugins folder, or remove it.",
                };
        }
        catch (InputException error)
        {
            return new UnusableStage
            {
                Name = name.GetString()!,
                Json = stored.GetRawText(),
                Reason = error.Message,
            };
        }
    }

    public override void Write(Utf8JsonWriter writer, Stage value, JsonSerializerOptions options)
    {
        if (value is UnusableStage unusable)
        {
            writer.WriteRawValue(unusable.Json);
            return;
        }

        var kind = StageCatalog.Of(value);
        writer.WriteStartObject();
        writer.WriteString(NameKey, kind.Name);
        foreach (var setting in kind.Settings)
        {
            writer.WritePropertyName(setting.Key);
            JsonSerializer.Serialize(
                writer,
                setting.Read(value) is Enum ? setting.TextOf(value) : setting.Read(value),
                options
            );
        }

        writer.WriteEndObject();
    }
}

/// <summary>A stored stage that cannot be rebuilt, as when its plugin is gone. Its session still opens, and saving keeps it as it was.</summary>
[Step("unusable", "Unusable stage", "")]
internal sealed record UnusableStage : Stage
{
    public string Name { get; init; } = "";

    public string Json { get; init; } = "";

    public string Reason { get; init; } = "";

    public override string Title => $"'{Name}'";

    public override bool IsCausal => true;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override string Describe() => $"the step {Json}";

    protected override void CheckTogether() => throw Refusal(Reason);

    protected override StageRun Begin(StreamInfo input, StageContext context) => throw Refusal(Reason);
}
