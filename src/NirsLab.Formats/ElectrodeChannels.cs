using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>Tells an EEG amplifier's electrodes from its other inputs, and collects what had to be assumed.</summary>
internal sealed partial class ElectrodeChannels
{
    private const string OtherInputs =
        "ECG|EKG|[HV]?EOG|EMG|ERG|MEG|MCG|Resp|Temp|SaO2|SpO2|Pleth|GSR|EDA|Light|Sound|Event|Marker|Trigger|Status";

    private readonly List<string> _withoutUnit = [];
    private readonly List<string> _probablyNotEeg = [];

    /// <summary>Gets notices of what was assumed about the channels classified so far.</summary>
    public IEnumerable<string> Notices
    {
        get
        {
            if (_withoutUnit.Count > 0)
            {
                yield return $"No unit is given for {StreamNotices.List(_withoutUnit)}, so µV was assumed.";
            }

            if (_probablyNotEeg.Count > 0)
            {
                yield return "Recorded in µV like the EEG and kept with it, though probably not on the scalp: "
                    + $"{StreamNotices.List(_probablyNotEeg)}.";
            }
        }
    }

    /// <summary>
    /// Returns a label without the dots that some programs pad it with, or a numbered label if it is empty.
    /// </summary>
    public static string Unpadded(string label, int number)
    {
        var bare = label.Trim().TrimEnd('.', ' ', '\0');
        return bare.Length > 0 ? bare : $"Ch{number}";
    }

    /// <summary>Returns the factor from a unit to µV, or null if the unit is not a voltage.</summary>
    public static double? MicrovoltsPer(string unit)
    {
        var match = Voltage().Match(unit.Trim());
        if (!match.Success)
        {
            return null;
        }

        return match.Groups["prefix"].Value.ToLowerInvariant() switch
        {
            "" => 1e6,
            "m" or "milli" => 1e3,
            "n" or "nano" => 1e-3,
            _ => 1,
        };
    }

    /// <summary>Returns an auxiliary channel, whose values stay as the file has them.</summary>
    public static ScaledChannel Aux(string label, string unit)
    {
        var channel = new Channel(new LabelKey(label), NormalizeUnit(unit));
        return new ScaledChannel(StreamKind.Aux, channel, Factor: 1);
    }

    /// <summary>
    /// Returns arbitrary units for an empty unit, µV for any spelling of microvolts, and any other unit unchanged.
    /// </summary>
    public static string NormalizeUnit(string unit)
    {
        if (unit.Length == 0)
        {
            return Units.Arbitrary;
        }

        return MicrovoltsPer(unit) == 1 ? Units.Microvolt : unit;
    }

    /// <summary>Returns an EEG channel in µV for an electrode, and an auxiliary channel for any other input.</summary>
    public ScaledChannel Classify(string label, string unit)
    {
        var factor = unit.Length == 0 ? 1 : MicrovoltsPer(unit);
        var hasNonEegName = OtherInputPrefix().IsMatch(label);

        // A bare "ECG" in µV is one of the amplifier's own inputs, which other programs count with the EEG too.
        var isOtherInput = OtherInputType().IsMatch(label) || (hasNonEegName && MicrovoltsPer(unit) != 1);
        if (factor is null || isOtherInput)
        {
            return Aux(label, unit);
        }

        if (unit.Length == 0)
        {
            _withoutUnit.Add(label);
        }
        else if (hasNonEegName)
        {
            _probablyNotEeg.Add(label);
        }

        var channel = new Channel(new LabelKey(label), Units.Microvolt);
        return new ScaledChannel(StreamKind.Eeg, channel, factor.Value);
    }

    // "ƒÊ" is the µ of Shift JIS, and "Âµ" that of UTF-8, as Windows-1252 shows them.
    [GeneratedRegex(
        @"^(?<prefix>[munµμ]|ƒÊ|Âµ|milli|micro|nano)?[ -]?v(olts?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Voltage();

    [GeneratedRegex($"^({OtherInputs})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherInputPrefix();

    // The standard label of EDF+ is a type, a space and the sensor.
    [GeneratedRegex($"^({OtherInputs}) ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherInputType();
}
