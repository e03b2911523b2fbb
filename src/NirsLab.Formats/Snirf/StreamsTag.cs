using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace NirsLab.Formats.Snirf;

/// <summary>A tag of our own for what SNIRF has no place for: which groups form a stream, its name, that it is EEG, and where the electrodes are.</summary>
/// <param name="Optical">The name of each data block.</param>
/// <param name="Others">The streams that the aux groups form, in order.</param>
internal sealed record StreamsTag(string[] Optical, StreamsTag.Other[] Others, Electrode[] Electrodes)
{
    public const string Name = "NirsLabStreams";

    private static readonly Lazy<JsonSerializerOptions> ListOptions = new(() =>
        new(StoredJson.Options) { Encoder = JavaScriptEncoder.Default, RespectRequiredConstructorParameters = true }
    );

    /// <summary>Null if there is none, or if another program has since added or removed groups.</summary>
    public static StreamsTag? Read(SnirfContext context)
    {
        var tag = context.Tag(Name) is { } text ? context.Optional(Name, () => Parse(text)) : null;
        if (
            tag is null
            || (
                tag.Optical.Length == context.Nirs.Indexed("data").Count
                && tag.Others.Sum(other => (long)other.Channels) == context.Nirs.Indexed("aux").Count
            )
        )
        {
            return tag;
        }

        context.Notices.Add(
            "The file was changed after NirsLab wrote it, so its streams lost their names, and any EEG was read as aux inputs."
        );
        return null;
    }

    /// <summary>In ASCII, since the SNIRF validator fails on any other text.</summary>
    public string ToJson()
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WriteStartArray("optical");
            Array.ForEach(Optical, json.WriteStringValue);
            json.WriteEndArray();
            WriteList(json, "others", Others);
            WriteList(json, "electrodes", Electrodes);
            json.WriteEndObject();
        }

        return Encoding.ASCII.GetString(text.ToArray());
    }

    private static StreamsTag Parse(string text)
    {
        var json = JsonElement.Parse(text);
        var tag = new StreamsTag(
            [.. json.GetProperty("optical").EnumerateArray().Select(name => name.GetString()!)],
            ReadList<Other>(json, "others"),
            ReadList<Electrode>(json, "electrodes")
        );
        if (
            !tag.Optical.All(name => name is not null)
            || !tag.Others.All(other => other is { Channels: > 0 })
            || !tag.Electrodes.All(electrode => electrode is not null)
        )
        {
            throw new InputException("An entry is empty.");
        }

        return tag;
    }

    // Starting the serializer takes longer than reading an hour's samples, and most files have nothing in these lists.
    private static T[] ReadList<T>(JsonElement tag, string name) =>
        tag.GetProperty(name) is var list && list.GetArrayLength() == 0
            ? []
            : list.Deserialize<T[]>(ListOptions.Value)!;

    private static void WriteList<T>(Utf8JsonWriter json, string name, T[] items)
    {
        json.WriteStartArray(name);
        Array.ForEach(items, item => JsonSerializer.Serialize(json, item, ListOptions.Value));
        json.WriteEndArray();
    }

    public sealed record Other(string Name, bool IsEeg, int Channels);
}
