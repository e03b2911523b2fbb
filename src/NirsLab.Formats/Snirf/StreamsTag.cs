using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace NirsLab.Formats.Snirf;

/// <summary>
/// Holds what SNIRF has no fields for: which groups form a stream, the stream's name, whether it is EEG, and where the
/// electrodes are. NirsLab stores this as a metadata tag.
/// </summary>
/// <param name="Optical">The name of each data block.</param>
/// <param name="Others">The streams that the aux groups form, in order.</param>
internal sealed record StreamsTag(string[] Optical, StreamsTag.Other[] Others, Electrode[] Electrodes)
{
    public const string Name = "NirsLabStreams";

    private static readonly Lazy<JsonSerializerOptions> ListOptions = new(() =>
        new(StoredJson.Options) { Encoder = JavaScriptEncoder.Default, RespectRequiredConstructorParameters = true }
    );

    /// <summary>Returns the tag for the streams that are about to be written.</summary>
    public static StreamsTag Describe(RecordedStream[] optical, RecordedStream[] others, Montage montage)
    {
        static Other DescribeOther(RecordedStream stream) =>
            new(stream.Info.Name, stream.Info.Kind == StreamKind.Eeg, stream.Info.Channels.Count);

        var opticalNames = Array.ConvertAll(optical, stream => stream.Info.Name);
        return new StreamsTag(opticalNames, Array.ConvertAll(others, DescribeOther), [.. montage.Electrodes]);
    }

    /// <summary>
    /// Reads the tag. It returns null if there is none, or if another program has since added or removed groups.
    /// </summary>
    public static StreamsTag? Read(SnirfContext context)
    {
        var text = context.Tag(Name);
        var tag = text is null ? null : context.Optional(Name, () => Parse(text));
        if (tag is null)
        {
            return null;
        }

        var matchesBlocks = tag.Optical.Length == context.Nirs.Indexed("data").Count;
        var matchesAux = tag.Others.Sum(other => (long)other.Channels) == context.Nirs.Indexed("aux").Count;
        if (matchesBlocks && matchesAux)
        {
            return tag;
        }

        context.Notices.Add(
            "The file was changed after NirsLab wrote it, so its streams lost their names, "
                + "and any EEG was read as aux inputs."
        );
        return null;
    }

    /// <summary>Returns the tag as JSON in ASCII, since the SNIRF validator fails on any other text.</summary>
    public string ToJson()
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WriteStartArray("optical");
            foreach (var name in Optical)
            {
                json.WriteStringValue(name);
            }

            json.WriteEndArray();
            WriteList(json, "others", Others);
            WriteList(json, "electrodes", Electrodes);
            json.WriteEndObject();
        }

        return Encoding.ASCII.GetString(text.ToArray());
    }

    private static StreamsTag Parse(string text)
    {
        var tag = Deserialize(text);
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

    private static StreamsTag Deserialize(string text)
    {
        try
        {
            var json = JsonElement.Parse(text);
            var optical = json.GetProperty("optical").EnumerateArray().Select(name => name.GetString()!).ToArray();
            return new StreamsTag(optical, ReadList<Other>(json, "others"), ReadList<Electrode>(json, "electrodes"));
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new InputException("It is not the JSON that NirsLab writes.", exception);
        }
    }

    // Starting the serializer takes longer than reading an hour's samples, and most files have nothing in these lists.
    private static T[] ReadList<T>(JsonElement tag, string name)
    {
        var list = tag.GetProperty(name);
        return list.GetArrayLength() == 0 ? [] : list.Deserialize<T[]>(ListOptions.Value)!;
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, T[] items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            JsonSerializer.Serialize(json, item, ListOptions.Value);
        }

        json.WriteEndArray();
    }

    /// <summary>Describes a stream that is not optical, and so is stored as an aux group for each channel.</summary>
    public sealed record Other(string Name, bool IsEeg, int Channels);
}
