using System.Text.RegularExpressions;
using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfXml;

namespace NirsLab.Formats.Xdf;

/// <summary>
/// Reads light paths and positions from an LSL stream's description, as NIRx or Artinis write it or as XDF's NIRS
/// metadata has it.
/// </summary>
internal sealed partial class NirsDescription(XElement? description)
{
    private readonly XdfOptodes _sources = new(description, "source");
    private readonly XdfOptodes _detectors = new(description, "detector");

    /// <summary>
    /// Returns an optical channel, or null if the description makes the channel neither a continuous-wave light path
    /// nor a concentration.
    /// </summary>
    public ScaledChannel? Channel(XElement? channel, List<string> notices)
    {
        var label = Field(channel, "label", "name");
        var unit = Field(channel, "unit");
        var type = $"{Field(channel, "type")} {Field(channel, "measure")}".ToUpperInvariant();
        var isOtherTechnique = channel?.Element("td")?.Value.Length > 0 || channel?.Element("dcs")?.Value.Length > 0;
        if (isOtherTechnique || ContainsAny(type, "PHASE", "FRAME", "MOMENT", "VARIANCE", "FLUOR"))
        {
            return null;
        }

        var oxySoftLabel = OxySoftLabel().Match(label);
        if (oxySoftLabel.Success)
        {
            return OxySoftChannel(oxySoftLabel.Groups, unit, notices);
        }

        var key = ScaledChannel.OpticalKeyOf(label) ?? KeyFromFields(channel, label, type);
        if (key is null)
        {
            return null;
        }

        var isDensity = ContainsAny(type, "DENSITY", "_OD", "DOD") || type.Split(' ').Contains("OD");
        return ScaledChannel.Optical(key, unit, isDensity, notices);
    }

    /// <summary>Returns the optodes and landmarks in millimetres, or an empty montage with a notice.</summary>
    public Montage Montage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        var unscaled = ScaledMontage(1);
        var distances = pairs.Select(unscaled.DistanceMm).OfType<double>().ToArray();
        if (distances.Any(distance => distance > 0))
        {
            var statedUnit = Field(description?.Element("montage"), "coordinate_units");
            var unit = statedUnit.Length > 0 ? statedUnit : "mm";
            var millimetresPerUnit = LengthUnits.MillimetresPer(options.LengthUnit)
                ?? LengthUnits.Choose(unit, distances, notices);
            if (millimetresPerUnit is not null)
            {
                return ScaledMontage(millimetresPerUnit.Value);
            }
        }

        notices.Add(
            "The fNIRS stream gives no optode positions, so concentrations need a source-detector distance from you."
        );
        return Core.Montage.Empty;
    }

    private static bool ContainsAny(string text, params string[] words) =>
        words.Any(word => text.Contains(word, StringComparison.Ordinal));

    private static Chromophore? ChromophoreOf(string type)
    {
        if (ContainsAny(type, "HBO", "O2HB"))
        {
            return Chromophore.Hbo;
        }

        if (ContainsAny(type, "HBR", "HHB"))
        {
            return Chromophore.Hbr;
        }

        return ContainsAny(type, "HBT") ? Chromophore.Hbt : null;
    }

    private static ScaledChannel OxySoftChannel(GroupCollection parts, string unit, List<string> notices)
    {
        var receiver = FieldText.Digits(parts["receiver"]);
        if (parts["transmitter"].Success)
        {
            var chromophore = ChromophoreOf(parts["kind"].Value.ToUpperInvariant()) ?? Chromophore.Hbt;
            var pair = new OptodePair(FieldText.Digits(parts["transmitter"]), receiver);
            return ScaledChannel.Optical(new HemoglobinKey(pair, chromophore), unit, isDensity: false, notices);
        }

        // OxySoft numbers its lights consecutively, with two to a transmitter.
        var transmitter = (FieldText.Digits(parts["light"]) + 1) / 2;
        var key = new WavelengthKey(new OptodePair(transmitter, receiver), FieldText.Digits(parts["wavelength"]));
        notices.Add("OxySoft's optical densities are taken as decadic, and multiplied by ln 10.");
        return ScaledChannel.Optical(key, unit, isDensity: true, notices) with { Factor = Math.Log(10) };
    }

    private Montage ScaledMontage(double factor)
    {
        var isFlat = _sources.Optodes.Concat(_detectors.Optodes).All(optode => (optode.PositionMm?.Z ?? 0) == 0);
        Point3 Scale(Point3 point) => new(point.X * factor, point.Y * factor, point.Z * factor);

        Optode Placed(Optode optode)
        {
            if (optode.PositionMm is not { } unscaled)
            {
                return optode;
            }

            var point = Scale(unscaled);
            if (isFlat)
            {
                return optode with { PositionMm = null, FlatPositionMm = new Point2(point.X, point.Y) };
            }

            return optode with
            {
                PositionMm = point,
            };
        }

        var landmarks = new List<Landmark>();
        foreach (var fiducial in description?.Descendants("fiducial") ?? [])
        {
            var label = Field(fiducial, "label");
            if (!isFlat && label.Length > 0 && Position(fiducial) is { } point)
            {
                landmarks.Add(new Landmark(label, Scale(point)));
            }
        }

        return new Montage([.. _sources.Optodes.Select(Placed)], [.. _detectors.Optodes.Select(Placed)])
        {
            Landmarks = landmarks,
        };
    }

    private OpticalKey? KeyFromFields(XElement? channel, string label, string type)
    {
        var chromophore = ChromophoreOf(type);
        var wavelengthNm = FieldText.Number(Field(channel, "wavelen", "wavelength")) ?? 0;
        var isOptical = chromophore is not null || wavelengthNm > 0;
        if (!isOptical || PairOf(channel, label) is not { } pair)
        {
            return null;
        }

        return chromophore is null ? new WavelengthKey(pair, wavelengthNm) : new HemoglobinKey(pair, chromophore.Value);
    }

    private OptodePair? PairOf(XElement? channel, string label)
    {
        var source = Field(channel, "source");
        var detector = Field(channel, "detector");
        if (source.Length > 0 && detector.Length > 0)
        {
            return new OptodePair(_sources.NumberOf(source), _detectors.NumberOf(detector));
        }

        return PairInLabel(label) ?? PairInLabel(Field(channel, "custom_name"));
    }

    private static OptodePair? PairInLabel(string label)
    {
        var match = PairLabel().Match(label);
        if (!match.Success)
        {
            return null;
        }

        return new OptodePair(FieldText.Digits(match.Groups["source"]), FieldText.Digits(match.Groups["detector"]));
    }

    [GeneratedRegex(
        "Rx(?<receiver>[1-9][0-9]{0,3}) *- *"
            + @"(?:L(?<light>[1-9][0-9]{0,3}) *\[(?<wavelength>[0-9]{3,4}) *nm\]"
            + @"|Tx(?<transmitter>[1-9][0-9]{0,3})\b.*(?<kind>O2Hb|HHb|tHb))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OxySoftLabel();

    [GeneratedRegex(@"^S?(?<source>[1-9][0-9]{0,4})[-_]D?(?<detector>[1-9][0-9]{0,4})(?![0-9])")]
    private static partial Regex PairLabel();
}
