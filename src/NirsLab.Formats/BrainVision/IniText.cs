using NirsLab.Formats.Text;

namespace NirsLab.Formats.BrainVision;

/// <summary>Reads the sections and keys of a header or marker file, which may be in any letter case.</summary>
internal sealed class IniText
{
    private const long MaxBytes = 1 << 28;

    private readonly Dictionary<string, OrderedDictionary<string, string>> _sections = new(
        StringComparer.OrdinalIgnoreCase
    );

    public IniText(string path)
    {
        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException(
                "Its header or marker file is over 256 MB, which no real one is. Export the recording again."
            );
        }

        using var reader = TextDecoding.Open(File.OpenRead(path));
        OrderedDictionary<string, string>? section = null;
        while (reader.ReadLine()?.Trim() is { } line)
        {
            if (line is ['[', .. var name, ']'])
            {
                // What follows is free text, which may name the subject.
                if (name.Equals("Comment", StringComparison.OrdinalIgnoreCase))
                {
                    break;
                }

                _sections.TryAdd(name, new(StringComparer.OrdinalIgnoreCase));
                section = _sections[name];
            }
            else if (
                !line.StartsWith(';') && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            )
            {
                // Marker files that were joined by hand repeat their keys, so a repeated key is stored under a new one.
                if (section is not null && !section.TryAdd(key, value))
                {
                    section.TryAdd($"{key}={section.Count}", value);
                }
            }
        }
    }

    public string? this[string section, string key] =>
        _sections.GetValueOrDefault(section)?.GetValueOrDefault(key) is { Length: > 0 } value ? value : null;

    /// <summary>
    /// Splits an entry into fields, in which <c>\1</c> stands for a comma. Fields that the entry leaves off are empty.
    /// </summary>
    public static string[] Fields(string? entry, int count) =>
        [
            .. (entry ?? "")
                .Split(',')
                .Select(field => field.Replace(@"\1", ",", StringComparison.Ordinal).Trim())
                .Concat(Enumerable.Repeat("", count))
                .Take(count),
        ];

    public string? Common(string key) => this["Common Infos", key];

    public IReadOnlyCollection<string> Values(string section) =>
        _sections.GetValueOrDefault(section)?.Values ?? (IReadOnlyCollection<string>)[];
}
