using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>Tells an EEG amplifier's electrodes from its other inputs, and collects what had to be assumed.</summary>
internal sealed partial class ElectrodeChannels
{
    private const string OtherInputs =
        "ECG|EKG|[HV]?EOG|EMG|ERG|MEG|MCG|Resp|Temp|SaO2|SpO2|Pleth|GSR|EDA|Light|Sound|Event|Marker|Trigger|Status";

    private readonly List<string> _withoutUnit = [];
    private readonly List<string> _doubtful = [];

    public IEnumerable<string> Notices
    {
        get
        {
            if (_withoutUnit.Count > 0)
            {
                yield return $"No unit is given for {StreamNotices.List(_withoutUnit)}, so µV was assumed.";
            }

            if (_doubtful.Count > 0)
            {
                yield return $"Recorded in µV like the EEG and kept with it, though probably not on the scalp: {StreamNotices.List(_doubtful)}.";
            }
        }
    }

    /// <summary>Some writers fill a label with dots.</summary>
    public static string Unpadded(string label, int number) =>
        label.Trim().TrimEnd('.', ' ', '\0') is { Length: > 0 } bare ? bare : $"Ch{number}";

    /// <summary>Null for a unit that is no voltage.</summary>
    public static double? MicrovoltsPer(string unit) =>
        Voltage().Match(unit.Trim()) is not { Success: true } match
            ? null
            : match.Groups["prefix"].Value.ToLowerInvariant() switch
            {
                "" => 1e6,
                "m" or "milli" => 1e3,
                "n" or "nano" => 1e-3,
                _ => 1,
            };

    public static ScaledChannel Aux(string label, string unit) =>
        new(
            StreamKind.Aux,
            new Channel(
                new LabelKey(label),
                unit.Length == 0 ? Units.Arbitrary
                    : MicrovoltsPer(unit) == 1 ? Units.Microvolt
                    : unit
            ),
            1
        );

    public ScaledChannel Classify(string label, string unit)
    {
        var factor = unit.Length == 0 ? 1 : MicrovoltsPer(unit);
        var isDoubtful = StartsAsOtherInput().IsMatch(label);

        // A bare "ECG" in µV is one of the amplifier's own inputs, which other programs count with the EEG too.
        if (factor is null || TypedAsOtherInput().IsMatch(label) || (isDoubtful && MicrovoltsPer(unit) != 1))
        {
            return Aux(label, unit);
        }

        (
            unit.Length == 0 ? _withoutUnit
            : isDoubtful ? _doubtful
            : null
        )?.Add(label);
        return new ScaledChannel(StreamKind.Eeg, new Channel(new LabelKey(label), Units.Microvolt), factor.Value);
    }

    // "ƒÊ" is the µ of Shift JIS, and "Âµ" that of UTF-8, as Windows-1252 shows them.
    [GeneratedRegex(
        @"^(?<prefix>[munµμ]|ƒÊ|Âµ|milli|micro|nano)?[ -]?v(olts?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Voltage();

    [GeneratedRegex($"^({OtherInputs})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StartsAsOtherInput();

    // The standard label of EDF+: a type, a space and the sensor.
    [GeneratedRegex($"^({OtherInputs}) ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TypedAsOtherInput();
}
