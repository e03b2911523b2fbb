using System.Globalization;
using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>Guesses what a column holds from its heading.</summary>
internal static partial class ColumnGuess
{
    private static readonly string[] TimeHeadings =
    [
        "time",
        "t",
        "times",
        "timesec",
        "timestamp",
        "timestamps",
        "seconds",
        "sec",
        "timems",
        "tms",
        "ms",
        "milliseconds",
        "timestampms",
    ];
    private static readonly string[] MarkerHeadings =
    [
        "marker",
        "markers",
        "event",
        "events",
        "trigger",
        "triggers",
        "stim",
        "stimulus",
        "label",
        "condition",
        "annotation",
    ];
    private static readonly string[] CounterHeadings =
    [
        "",
        "sample",
        "samples",
        "index",
        "sampleindex",
        "samplenumber",
        "frame",
        "row",
        "counter",
    ];
    private static readonly string[] SensorPrefixes =
    [
        "acc",
        "gyro",
        "aux",
        "ecg",
        "emg",
        "eog",
        "resp",
        "temp",
        "pulse",
    ];

    public static bool IsTime(string heading) => TimeHeadings.Contains(TextTable.Plain(heading));

    public static bool IsInMilliseconds(string heading) => Milliseconds().IsMatch(heading);

    /// <summary>Returns what a heading says of its column, or null if it says too little.</summary>
    public static ColumnMapping? Of(string heading)
    {
        var match = NameAndUnit().Match(heading.Replace('（', '(').Replace('）', ')'));
        var name = match.Groups["name"].Value;
        var unit = match.Groups["unit"].Value;
        var plain = TextTable.Plain(heading);
        var electrode = name.StartsWith("EEG", StringComparison.OrdinalIgnoreCase)
            ? name["EEG".Length..].Trim(' ', '.', '_', '-')
            : name.TrimEnd('.');
        if (IsTime(heading))
        {
            if (IsInMilliseconds(heading))
            {
                return new ColumnMapping(ColumnRole.TimeMilliseconds, name);
            }

            return SecondsUnit().IsMatch(unit) ? new ColumnMapping(ColumnRole.TimeSeconds, name) : null;
        }

        if (MarkerHeadings.Contains(plain))
        {
            return new ColumnMapping(ColumnRole.Marker, name);
        }

        var isOnlySymbols = plain.Length == 0 && heading is not ("" or "#");
        if (CounterHeadings.Contains(plain) && !isOnlySymbols)
        {
            return new ColumnMapping(ColumnRole.Skip, name);
        }

        if (OpticalKeyOf(name) is { } key)
        {
            var lightRole = unit.EndsWith("od", StringComparison.OrdinalIgnoreCase)
                ? ColumnRole.OpticalDensity
                : ColumnRole.Intensity;
            var role = key is HemoglobinKey ? ColumnRole.Hemoglobin : lightRole;
            return new ColumnMapping(role, key.ToString(), unit);
        }

        if (TenFive.Find(electrode) is not null)
        {
            return new ColumnMapping(ColumnRole.Eeg, electrode, unit);
        }

        if (SensorPrefixes.Any(sensor => plain.StartsWith(sensor, StringComparison.Ordinal)))
        {
            return new ColumnMapping(ColumnRole.Aux, name, unit);
        }

        return null;
    }

    public static OpticalKey? OpticalKeyOf(string name)
    {
        var match = OpticalName().Match(name.Trim());
        if (!match.Success)
        {
            return null;
        }

        var pair = new OptodePair(
            int.Parse(match.Groups["source"].Value, CultureInfo.InvariantCulture),
            int.Parse(match.Groups["detector"].Value, CultureInfo.InvariantCulture)
        );
        return match.Groups["kind"].Value.ToLowerInvariant() switch
        {
            "hbo" or "hbo2" or "o2hb" => new HemoglobinKey(pair, Chromophore.Hbo),
            "hbr" or "hhb" => new HemoglobinKey(pair, Chromophore.Hbr),
            "hbt" or "thb" => new HemoglobinKey(pair, Chromophore.Hbt),
            var wavelength => new WavelengthKey(pair, double.Parse(wavelength, CultureInfo.InvariantCulture)),
        };
    }

    [GeneratedRegex(@"^(?<name>.*?)\s*(?:[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]])?$", RegexOptions.Singleline)]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(
        @"^S(?<source>[1-9][0-9]{0,3})[\s_-]*D(?<detector>[1-9][0-9]{0,3})[\s_:-]+"
            + @"(?:(?<kind>hbo2?|o2hb|hbr|hhb|hbt|thb)|(?<kind>[1-9][0-9]{2,3}(?:\.[0-9]+)?)\s*(?:nm)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OpticalName();

    [GeneratedRegex(
        @"(?:^|[\s_(\[]|time|stamp|onset|duration)(?:ms|msec|milliseconds)[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Milliseconds();

    [GeneratedRegex(@"^(|s|sec|secs|seconds?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SecondsUnit();
}
