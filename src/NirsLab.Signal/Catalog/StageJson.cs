using System.Text.Json;
using System.Text.Json.Serialization;

namespace NirsLab.Signal.Catalog;

/// <summary>
/// Stores a stage as its name and every setting, under the command line's keys, so that a later change of a default
/// changes nothing stored.
/// </summary>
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

        var stepName = name.GetString()!;
        var kind = StageCatalog.Find(stepName);
        if (kind is null)
        {
            return Unusable("there is no such step here. Put its plugin in the plugins folder, or remove it.");
        }

        var settings = stored
            .EnumerateObject()
            .Where(entry => entry.Name != NameKey)
            .Select(entry => (entry.Name, entry.Value.ToString()));
        try
        {
            return kind.Create(settings);
        }
        catch (InputException error)
        {
            return Unusable(error.Message);
        }

        UnusableStage Unusable(string reason) =>
            new()
            {
                Name = stepName,
                Json = stored.GetRawText(),
                Reason = reason,
            };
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
            var settingValue = setting.Read(value);
            var storedValue = settingValue is Enum ? setting.TextOf(value) : settingValue;
            writer.WritePropertyName(setting.Key);
            JsonSerializer.Serialize(writer, storedValue, options);
        }

        writer.WriteEndObject();
    }
}
