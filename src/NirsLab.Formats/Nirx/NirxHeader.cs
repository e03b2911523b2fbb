using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Nirx;

/// <summary>
/// Reads the <c>.hdr</c> file, which has keys and values in sections. A value may go on over further lines.
/// </summary>
internal sealed partial class NirxHeader
{
    private const int SignatureSearchBytes = 256;
    private const double MinRateHz = 1e-3;
    private const double MaxRateHz = 1e6;

    private static readonly string[] AuroraKeys = ["ChannelMask", "ChannelIndices", "DeviceID"];

    private readonly Dictionary<string, List<string>> _values = new(StringComparer.OrdinalIgnoreCase);

    public NirxHeader(string path)
    {
        var isNotes = false;
        var linesOfKey = new List<string>();
        foreach (var line in NirxFiles.Lines(path))
        {
            if (line is ['[', .., ']'])
            {
                // The notes hold the subject's name and age, and free text that may look like a key.
                isNotes = line.Equals("[ExperimentNotes]", StringComparison.OrdinalIgnoreCase);

                // Lines that come before a section's first key belong to no key, and are dropped.
                linesOfKey = [];
            }
            else if (!isNotes)
            {
                var parts = line.Split('=', 2);
                if (parts.Length == 2)
                {
                    var key = parts[0].Replace(" ", "", StringComparison.Ordinal);
                    linesOfKey = [];

                    // If a key is repeated, its first value counts.
                    _values.TryAdd(key, linesOfKey);
                }

                // A value of several lines starts with "# and ends with #".
                var afterKey = parts.Length == 2 ? parts[1] : line;
                var text = afterKey.Trim('"', '#', ' ', '\t');
                if (text.Length > 0)
                {
                    linesOfKey.Add(text);
                }
            }
        }
    }

    public bool IsAurora => !Has("NIRStar") && AuroraKeys.Any(Has);

    public double RateHz
    {
        get
        {
            var rateHz = FieldText.Number(Text("SamplingRate")) ?? 0;
            if (rateHz is <= MinRateHz or >= MaxRateHz)
            {
                throw new InputException("Its header gives no sampling rate. Copy the recording again.");
            }

            return rateHz;
        }
    }

    /// <summary>
    /// Returns the pairs that the mask switches on. It has a row for each source and a column for each detector.
    /// </summary>
    public OptodePair[] MaskedPairs()
    {
        var pairs = new List<OptodePair>();
        var maskKey = Has("S-D-Mask") ? "S-D-Mask" : "ChannelMask";
        foreach (var (row, line) in Lines(maskKey).Index())
        {
            foreach (var (column, cell) in Fields(line).Index())
            {
                if (FieldText.Number(cell) > 0)
                {
                    pairs.Add(Pair(row + 1, column + 1));
                }
            }
        }

        return [.. pairs];
    }

    /// <summary>
    /// Returns the pair in each of the signal's columns, from Aurora's list, which counts optodes from 0.
    /// </summary>
    public OptodePair[] ListedPairs() =>
        [
            .. Entries("ChannelIndices")
                .Select(entry => Pair(NumberIn(entry, "source") + 1, NumberIn(entry, "detector") + 1)),
        ];

    /// <summary>Returns each pair's column, counted from 0, from NIRStar's table.</summary>
    public (OptodePair Pair, int Column)[] KeyedColumns()
    {
        var entries = Entries("S-D-Key").Where(entry => entry.Groups["column"].Success);
        return [.. entries.Select(KeyedColumn)];
    }

    public static bool Recognizes(string path)
    {
        var start = TextDecoding.Decode(FieldText.StartOf(path, SignatureSearchBytes));
        return start.TrimStart().StartsWith("[GeneralInfo]", StringComparison.OrdinalIgnoreCase);
    }

    public static string[] Fields(string line) => line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Returns the lines of a value, given its key without any spaces.</summary>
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

    private static (OptodePair Pair, int Column) KeyedColumn(Match entry)
    {
        var pair = Pair(NumberIn(entry, "source"), NumberIn(entry, "detector"));
        return (pair, NumberIn(entry, "column") - 1);
    }

    private static int NumberIn(Match entry, string name) => FieldText.Digits(entry.Groups[name]);

    [GeneratedRegex("(?<source>[0-9]{1,9})-(?<detector>[0-9]{1,9})(?::(?<column>[0-9]{1,9}))?")]
    private static partial Regex Entry();

    private bool Has(string key) => Lines(key).Count > 0;

    private MatchCollection Entries(string key) => Entry().Matches(string.Join(',', Lines(key)));
}
