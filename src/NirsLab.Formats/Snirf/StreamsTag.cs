using System.Text.Encodings.Web;
using System.Text.Json;

namespace NirsLab.Formats.Snirf;

/// <summary>A tag of our own for what SNIRF has no place for: which groups form a stream, its name, that it is EEG, and where the electrodes are.</summary>
/// <param name="Optical">The name of each data block.</param>
/// <param name="Others">The streams that the aux groups form, in order.</param>
internal sealed record StreamsTag(string[] Optical, StreamsTag.Other[] Others, Electrode[] Electrodes)
{
    public const string Name = "NirsLabStreams";

    // In ASCII, since the SNIRF validator fails on any other text.
    private static readonly JsonSerializerOptions Json = new(StoredJson.Options) { Encoder = JavaScriptEncoder.Default, RespectRequiredConstructorParameters = true };

    /// <summary>Null if there is none, or if another program has since added or removed groups.</summary>
    public static StreamsTag? Read(SnirfContext context)
    {
        var tag = context.Tag(Name) is { } text ? context.Optional(Name, () => Checked(JsonSerializer.Deserialize<StreamsTag>(text, Json))) : null;
        if (tag is null || (tag.Optical.Length == context.Nirs.Indexed("data").Count && tag.Others.Sum(other => (long)other.Channels) == context.Nirs.Indexed("aux").Count))
        {
            return tag;
        }

        context.Notices.Add("The file was changed after NirsLab wrote it, so its streams lost their names, and any EEG was read as aux inputs.");
        return null;
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    private static StreamsTag Checked(StreamsTag? tag) =>
        tag is not null && tag.Optical.All(name => name is not null) && tag.Others.All(other => other is { Channels: > 0 }) && tag.Electrodes.All(electrode => electrode is not null)
            ? tag
            : throw new InputException("An entry is empty.");

    public sealed record Other(string Name, bool IsEeg, int Channels);
}
