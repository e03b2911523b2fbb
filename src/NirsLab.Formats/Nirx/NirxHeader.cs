using System.Globalization;
using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Nirx;

/// <summary>The <c>.hdr</c> file: keys and values in sections, where a value may go on over further lines.</summary>
internal sealed partial class NirxHeader
{
    private readonly Dictionary<string, List<string>> _values = new(StringComparer.OrdinalIgnoreCase);

    public NirxHeader(string path)
    {
        var isNotes = false;
        var value = new List<string>();
        foreach (var line in NirxFiles.Lines(path))
        {
            if (line is ['[', .., ']'])
            {
                // The notes hold the subject's name and age, and free text that may look like a key.
                isNotes = line.Equals("[ExperimentNotes]", StringComparison.OrdinalIgnoreCase);
                value = [];
            }
            else if (!isNotes)
            {
                var parts = line.Split('=', 2);
                if (parts.Length == 2)
                {
                    _values.TryAdd(parts[0].Replace(" ", "", StringComparison.Ordinal), value = []);
                }

                if (parts[^1].Trim('"', '#', ' ', '\t') is { Length: > 0 } text)
                {
                    value.Add(text);
                }
            }
        }
    }

    public bool IsAurora =>
        Text("NIRStar") is null && (Text("ChannelMask") ?? Text("ChannelIndices") ?? Text("DeviceID")) is not null;

    public double RateHz
    {
        get
        {
            if (Number(Text("SamplingRate")) is not (> 1e-3 and < 1e6 and var rateHz))
            {
                throw new InputException("Its header gives no sampling rate. Copy the recording again.");
            }

            return rateHz;
        }
    }

    /// <summary>The pairs that the mask switches on, source by source.</summary>
    public OptodePair[] Masked =>
        [
            .. Lines("S-D-Mask")
                .Concat(Lines("ChannelMask"))
                .SelectMany(
                    (row, source) =>
                        Fields(row)
                            .Index()
                            .Where(cell => Number(cell.Item) > 0)
                            .Select(cell => Pair(source + 1, cell.Index + 1))
                ),
        ];

    /// <summary>Aurora's list of the signal's columns. It counts from 0.</summary>
    public OptodePair[] Listed =>
        [.. Entries("ChannelIndices").Select(entry => Pair(Whole(entry, 1) + 1, Whole(entry, 2) + 1))];

    /// <summary>NIRStar's table of each pair's column, from 0.</summary>
    public (OptodePair Pair, int Column)[] Keyed =>
        [
            .. Entries("S-D-Key")
                .Where(entry => entry.Groups[3].Success)
                .Select(entry => (Pair(Whole(entry, 1), Whole(entry, 2)), Whole(entry, 3) - 1)),
        ];

    public static bool Recognizes(string path)
    {
        using var file = File.OpenRead(path);
        var start = new byte[256];
        return TextDecoding
            .Decode(start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)])
            .TrimStart()
            .StartsWith("[GeneralInfo]", StringComparison.OrdinalIgnoreCase);
    }

    public static string[] Fields(string line) => line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>NIRStar writes the decimal mark of the computer that it runs on.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <param name="key">Without its spaces.</param>
    public IReadOnlyList<string> Lines(string key) => _values.GetValueOrDefault(key) ?? [];

    public string? Text(string key) => Lines(key) is [var first, ..] ? first : null;

    private static OptodePair Pair(int source, int detector)
    {
        if (!OptodeRows.IsNumber(source) || !OptodeRows.IsNumber(detector))
        {
            throw new InputException(
                "Its header lists a channel with no valid source or detector number. Copy the recording again."
            );
        }

        return new OptodePair(source, detector);
    }

    private static int Whole(Match entry, int group) =>
        int.Parse(entry.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex("([0-9]{1,9})-([0-9]{1,9})(?::([0-9]{1,9}))?")]
    private static partial Regex Entry();

    private MatchCollection Entries(string key) => Entry().Matches(string.Join(',', Lines(key)));
}
