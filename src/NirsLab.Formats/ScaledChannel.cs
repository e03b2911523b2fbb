using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>
/// Describes the NirsLab channel that a file's channel becomes, with the factor that converts its values.
/// </summary>
/// <param name="Factor">From the file's unit to the channel's.</param>
internal sealed partial record ScaledChannel(StreamKind Kind, Channel Channel, double Factor)
{
    /// <summary>
    /// Returns the key of a name such as <c>S1_D1 760</c> or <c>S1_D1 hbo</c>, or null for another name.
    /// </summary>
    public static OpticalKey? OpticalKeyOf(string label)
    {
        var match = OpticalLabel().Match(label);
        if (!match.Success)
        {
            return null;
        }

        var parts = match.Groups;
        var pair = new OptodePair(FieldText.Digits(parts["source"]), FieldText.Digits(parts["detector"]));
        if (parts["chromophore"].Success)
        {
            return new HemoglobinKey(pair, Enum.Parse<Chromophore>(parts["chromophore"].Value, ignoreCase: true));
        }

        return new WavelengthKey(pair, double.Parse(parts["wavelength"].Value, CultureInfo.InvariantCulture));
    }

    /// <summary>Returns an optical channel, whose kind follows from its key and unit.</summary>
    public static ScaledChannel Optical(OpticalKey key, string unit, bool isDensity, List<string> notices)
    {
        if (key is not WavelengthKey)
        {
            return Hemoglobin(key, unit, notices);
        }

        if (isDensity || unit.ToUpperInvariant() is "OD" or "DOD")
        {
            return new ScaledChannel(StreamKind.OpticalDensity, new Channel(key, Units.OpticalDensity), Factor: 1);
        }

        var channel = new Channel(key, ElectrodeChannels.NormalizeUnit(unit));
        return new ScaledChannel(StreamKind.Intensity, channel, Factor: 1);
    }

    /// <summary>Returns the channels of one stream, with a number after each repeated label.</summary>
    public static Channel[] WithUniqueLabels(IEnumerable<ScaledChannel> scaledChannels)
    {
        var channels = scaledChannels.Select(scaled => scaled.Channel).ToArray();
        var names = UniqueNames.Of(channels.Select(channel => channel.Name));
        for (var index = 0; index < channels.Length; index++)
        {
            if (channels[index].Key is LabelKey)
            {
                channels[index] = channels[index] with { Key = new LabelKey(names[index]) };
            }
        }

        return channels;
    }

    /// <summary>
    /// Returns the sort key that orders a recording's streams: optical first, then EEG, then aux. The first stream is
    /// the main one.
    /// </summary>
    public static int Rank(StreamKind kind) =>
        kind switch
        {
            StreamKind.Aux => 2,
            StreamKind.Eeg => 1,
            _ => 0,
        };

    private static ScaledChannel Hemoglobin(OpticalKey key, string unit, List<string> notices)
    {
        if (unit.Length == 0)
        {
            notices.Add("The hemoglobin has no unit, so µM was assumed.");
        }

        var factor = unit.Length == 0 ? 1 : ConcentrationUnits.MicromolarPer(unit);
        var channel = new Channel(key, factor is null ? unit : Units.Micromolar);
        return new ScaledChannel(StreamKind.Hemoglobin, channel, factor ?? 1);
    }

    [GeneratedRegex(
        "^S(?<source>[1-9][0-9]{0,4})_D(?<detector>[1-9][0-9]{0,4}) "
            + @"(?:(?<chromophore>hb[ort])|(?<wavelength>[0-9]{3,4}(?:\.[0-9]+)?))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OpticalLabel();
}
