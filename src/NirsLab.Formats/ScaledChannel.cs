using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>A file's channel as NirsLab offers it.</summary>
/// <param name="Factor">From the file's unit to the channel's.</param>
internal sealed partial record ScaledChannel(StreamKind Kind, Channel Channel, double Factor)
{
    /// <summary>The key of a name such as <c>S1_D1 760</c> or <c>S1_D1 hbo</c>, else null.</summary>
    public static OpticalKey? OpticalKeyOf(string label)
    {
        if (OpticalLabel().Match(label) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var pair = new OptodePair(
            int.Parse(parts[1].Value, CultureInfo.InvariantCulture),
            int.Parse(parts[2].Value, CultureInfo.InvariantCulture)
        );
        return parts[3].Success
            ? new HemoglobinKey(pair, Enum.Parse<Chromophore>(parts[3].Value, ignoreCase: true))
            : new WavelengthKey(pair, double.Parse(parts[4].Value, CultureInfo.InvariantCulture));
    }

    public static ScaledChannel Optical(OpticalKey key, string unit, bool isDensity, List<string> notices)
    {
        if (key is WavelengthKey)
        {
            return isDensity || unit.ToUpperInvariant() is "OD" or "DOD"
                ? new(StreamKind.OpticalDensity, new Channel(key, Units.OpticalDensity), 1)
                : new(StreamKind.Intensity, new Channel(key, ElectrodeChannels.Aux("", unit).Channel.Unit), 1);
        }

        if (unit.Length == 0)
        {
            notices.Add("The hemoglobin has no unit, so µM was assumed.");
        }

        var factor = unit.Length == 0 ? 1 : ConcentrationUnits.MicromolarPer(unit);
        return new(StreamKind.Hemoglobin, new Channel(key, factor is null ? unit : Units.Micromolar), factor ?? 1);
    }

    /// <summary>The channels of one stream, with a number after each repeated label.</summary>
    public static Channel[] Unique(IReadOnlyList<ScaledChannel> channels) =>
        [
            .. channels.Zip(UniqueNames.Of(channels.Select(scaled => scaled.Channel.Name)), (scaled, name) =>
                scaled.Channel.Key is LabelKey ? scaled.Channel with { Key = new LabelKey(name) } : scaled.Channel
            ),
        ];

    /// <summary>The order of a recording's streams, whose first is the main one.</summary>
    public static int Rank(StreamKind kind) =>
        kind switch
        {
            StreamKind.Aux => 2,
            StreamKind.Eeg => 1,
            _ => 0,
        };

    [GeneratedRegex(
        @"^S([1-9][0-9]{0,4})_D([1-9][0-9]{0,4}) (?:(hb[ort])|([0-9]{3,4}(?:\.[0-9]+)?))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OpticalLabel();
}
