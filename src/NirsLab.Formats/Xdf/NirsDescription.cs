using System.Text.RegularExpressions;
using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfStream;

namespace NirsLab.Formats.Xdf;

/// <summary>Reads light paths and positions from an LSL stream's description, as NIRx or Artinis write it or as XDF's NIRS metadata has it.</summary>
internal sealed partial class NirsDescription(XElement? description)
{
    private readonly OptodeList _sources = new(description, "source");
    private readonly OptodeList _detectors = new(description, "detector");

    /// <summary>Null for a channel that the description does not make a continuous-wave light path or a concentration.</summary>
    public ScaledChannel? Channel(XElement? channel, List<string> notices)
    {
        var label = Field(channel, "label", "name");
        var unit = Field(channel, "unit");
        var type = $"{Field(channel, "type")} {Field(channel, "measure")}".ToUpperInvariant();
        bool Says(params string[] words) => words.Any(word => type.Contains(word, StringComparison.Ordinal));
        if (
            Says("PHASE", "FRAME", "MOMENT", "VARIANCE", "FLUOR")
            || channel?.Element("td")?.Value.Length > 0
            || channel?.Element("dcs")?.Value.Length > 0
        )
        {
            return null;
        }

        if (OxySoftLabel().Match(label) is { Success: true, Groups: var parts })
        {
            return OxySoft(parts, unit, notices);
        }

        Chromophore? chromophore =
            Says("HBO", "O2HB") ? Chromophore.Hbo
            : Says("HBR", "HHB") ? Chromophore.Hbr
            : Says("HBT") ? Chromophore.Hbt
            : null;
        var wavelength = FieldText.Number(Field(channel, "wavelen", "wavelength"));
        var key = ScaledChannel.OpticalKeyOf(label)
            ?? (
                (chromophore is not null || wavelength > 0) && PairOf(channel, label) is { } pair
                    ? chromophore is { } kind
                        ? new HemoglobinKey(pair, kind)
                        : new WavelengthKey(pair, wavelength!.Value)
                    : null
            );
        return key is null
            ? null
            : ScaledChannel.Optical(
                key,
                unit,
                Says("DENSITY", "_OD", "DOD") || type.Split(' ').Contains("OD"),
                notices
            );
    }

    public Montage Montage(IReadOnlyList<OptodePair> pairs, ReadOptions options, List<string> notices)
    {
        Montage Scaled(double factor)
        {
            var isFlat = _sources
                .Optodes.Concat(_detectors.Optodes)
                .All(optode => optode.PositionMm is not { Z: not 0 });
            Point3 Scale(Point3 point) => new(point.X * factor, point.Y * factor, point.Z * factor);
            Optode Placed(Optode optode)
            {
                if (optode.PositionMm is not { } point)
                {
                    return optode;
                }

                if (isFlat)
                {
                    return optode with
                    {
                        PositionMm = null,
                        FlatPositionMm = new Point2(point.X * factor, point.Y * factor),
                    };
                }

                return optode with
                {
                    PositionMm = Scale(point),
                };
            }
            return new Montage([.. _sources.Optodes.Select(Placed)], [.. _detectors.Optodes.Select(Placed)])
            {
                Landmarks =
                [
                    .. (description?.Descendants("fiducial") ?? [])
                        .Select(mark =>
                            !isFlat && Position(mark) is { } point && Field(mark, "label") is { Length: > 0 } name
                                ? new Landmark(name, Scale(point))
                                : null
                        )
                        .OfType<Landmark>(),
                ],
            };
        }

        var stored = Scaled(1);
        double[] distances = [.. pairs.Select(stored.DistanceMm).OfType<double>()];
        var unit = Field(description?.Element("montage"), "coordinate_units") is { Length: > 0 } stated ? stated : "mm";
        if (
            distances.Any(distance => distance > 0)
            && (LengthUnits.MillimetresPer(options.LengthUnit) ?? LengthUnits.Choose(unit, distances, notices))
                is { } millimetres
        )
        {
            return Scaled(millimetres);
        }

        notices.Add(
            "The fNIRS stream gives no optode positions, so concentrations need a source-detector distance from you."
        );
        return Core.Montage.Empty;
    }

    /// <summary>Gowerlabs puts a location after its optode instead of inside it.</summary>
    public static Point3? Position(XElement? owner)
    {
        var location = owner?.Element("location")
            ?? (owner?.ElementsAfterSelf().FirstOrDefault() is { Name.LocalName: "location" } next ? next : null);
        return
            (
                FieldText.Number(Field(location, "x")),
                FieldText.Number(Field(location, "y")),
                FieldText.Number(Field(location, "z"))
            )
                is ({ } x, { } y, var z)
            ? new Point3(x, y, z ?? 0)
            : null;
    }

    /// <summary>OxySoft numbers its lights through, two to a transmitter.</summary>
    private static ScaledChannel OxySoft(GroupCollection parts, string unit, List<string> notices)
    {
        int Number(string name) => FieldText.Integer(parts[name].Value)!.Value;
        if (parts["transmitter"].Success)
        {
            var chromophore = parts["kind"].Value.ToUpperInvariant() switch
            {
                "O2HB" => Chromophore.Hbo,
                "HHB" => Chromophore.Hbr,
                _ => Chromophore.Hbt,
            };
            return ScaledChannel.Optical(
                new HemoglobinKey(new(Number("transmitter"), Number("receiver")), chromophore),
                unit,
                isDensity: false,
                notices
            );
        }

        notices.Add("OxySoft's optical densities are taken as decadic, and multiplied by ln 10.");
        return ScaledChannel.Optical(
            new WavelengthKey(new((Number("light") + 1) / 2, Number("receiver")), Number("wavelength")),
            unit,
            isDensity: true,
            notices
        ) with
        {
            Factor = Math.Log(10),
        };
    }

    private OptodePair? PairOf(XElement? channel, string label)
    {
        if (
            (Field(channel, "source"), Field(channel, "detector")) is ({ Length: > 0 } source, { Length: > 0 } detector)
        )
        {
            return new OptodePair(_sources.NumberOf(source), _detectors.NumberOf(detector));
        }

        return
            new[] { label, Field(channel, "custom_name") }
                .Select(name => PairLabel().Match(name))
                .FirstOrDefault(match => match.Success)
                is { Groups: var parts }
            ? new OptodePair(FieldText.Integer(parts[1].Value)!.Value, FieldText.Integer(parts[2].Value)!.Value)
            : null;
    }

    [GeneratedRegex(
        @"Rx(?<receiver>[1-9][0-9]{0,3}) *- *(?:L(?<light>[1-9][0-9]{0,3}) *\[(?<wavelength>[0-9]{3,4}) *nm\]|Tx(?<transmitter>[1-9][0-9]{0,3})\b.*(?<kind>O2Hb|HHb|tHb))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OxySoftLabel();

    [GeneratedRegex(@"^S?([1-9][0-9]{0,4})[-_]D?([1-9][0-9]{0,4})(?![0-9])")]
    private static partial Regex PairLabel();

    [GeneratedRegex(
        @"^(?:S|D|Source|Detector|Tx|Rx)?[ _-]?0*([1-9][0-9]{0,4})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberedLabel();

    /// <summary>Sources or detectors, numbered by their labels if all have a number of their own, and else in order.</summary>
    private sealed class OptodeList
    {
        private readonly Dictionary<string, int> _numbers = [];
        private int _highest;

        public OptodeList(XElement? description, string function)
        {
            var elements = (description?.Descendants() ?? [])
                .Where(element =>
                    element.Name.LocalName is "optode" or "probe"
                        ? Field(element, "function").Equals(function, StringComparison.OrdinalIgnoreCase)
                        : element.Name.LocalName == function && element.Parent?.Name.LocalName == $"{function}s"
                )
                .ToList();
            var own = elements.Select(element => OwnNumber(Field(element, "label"))).ToList();
            var isNumbered = own.OfType<int>().Distinct().Count() == own.Count;
            Optodes =
            [
                .. elements.Select(
                    (element, index) =>
                    {
                        var number = isNumbered ? own[index]!.Value : index + 1;
                        var label = Field(element, "label");
                        Register(label, number);
                        return new Optode(
                            number,
                            label.Length > 0 ? label : $"{char.ToUpperInvariant(function[0])}{number}",
                            Position(element),
                            null
                        );
                    }
                ),
            ];
        }

        public List<Optode> Optodes { get; }

        public int NumberOf(string label) =>
            _numbers.TryGetValue(label, out var known) ? known : Register(label, OwnNumber(label) ?? _highest + 1);

        private static int? OwnNumber(string label) => FieldText.Integer(NumberedLabel().Match(label).Groups[1].Value);

        private int Register(string label, int number)
        {
            _numbers.TryAdd(label, number);
            _highest = Math.Max(_highest, number);
            return number;
        }
    }
}
