using System.Xml;
using System.Xml.Linq;

namespace NirsLab.Devices.Lsl;

/// <summary>Describes our streams by XDF's conventions, so that a receiver finds the channels and optodes.</summary>
internal static class LslDescription
{
    public static LslInfo OfMarkers(string name) =>
        new(Clean(name), "Markers", 1, "string", 0, Clean($"nirslab-{name}"));

    public static LslInfo Of(string name, StreamInfo stream, Montage montage) =>
        new(
            Clean(name),
            stream.IsOptical ? "NIRS"
                : stream.Kind == StreamKind.Eeg ? "EEG"
                : "Aux",
            stream.Channels.Count,
            "double64",
            stream.RateHz,
            Clean($"nirslab-{name}")
        )
        {
            Description = new XElement(
                "desc",
                new XElement("channels", stream.Channels.Select(channel => Describe(channel, stream.Kind, montage))),
                stream.IsOptical
                    ? new XElement(
                        "optodes",
                        montage.Sources.Select(optode => Describe(optode, "Source")),
                        montage.Detectors.Select(optode => Describe(optode, "Detector"))
                    )
                    : null,
                new XElement(
                    "fiducials",
                    montage.Landmarks.Select(mark => new XElement(
                        "fiducial",
                        new XElement("label", Clean(mark.Label)),
                        Location(mark.PositionMm)
                    ))
                ),
                new XElement("acquisition", new XElement("manufacturer", "NirsLab"))
            ),
        };

    /// <summary>Whether a receiver of the one could go on with the other.</summary>
    public static bool Alike(LslInfo one, LslInfo other) =>
        (one.Name, one.Type, one.RateHz) == (other.Name, other.Type, other.RateHz)
        && XNode.DeepEquals(one.Description, other.Description);

    private static string Clean(string text) =>
        string.Concat(
            text.Where(letter => !char.IsControl(letter) && (XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)))
        );

    private static XElement Describe(Channel channel, StreamKind kind, Montage montage) =>
        new(
            "channel",
            new XElement("label", Clean(channel.Name)),
            new XElement("unit", kind == StreamKind.Eeg ? "microvolts" : Clean(channel.Unit)),
            new XElement(
                "type",
                channel.Key is HemoglobinKey { Chromophore: var part }
                    ? $"Hb{$"{part}"[2..].ToUpperInvariant()}"
                    : kind switch
                    {
                        StreamKind.Eeg => "EEG",
                        StreamKind.OpticalDensity => "dOD",
                        _ => $"{kind}",
                    }
            ),
            channel.Key is OpticalKey { Pair: var pair }
                ? new[] { new XElement("source", $"S{pair.Source}"), new XElement("detector", $"D{pair.Detector}") }
                : null,
            channel.Key is WavelengthKey key ? new XElement("wavelen", key.WavelengthNm) : null,
            Location(montage.Electrodes.FirstOrDefault(electrode => electrode.Label == channel.Name)?.PositionMm)
        );

    private static XElement Describe(Optode optode, string function) =>
        new(
            "optode",
            new XElement("label", $"{function[0]}{optode.Index}"),
            new XElement("function", function),
            Location(optode.PositionMm ?? (optode.FlatPositionMm is var (x, y) ? new Point3(x, y, 0) : null))
        );

    private static XElement? Location(Point3? point) =>
        point is var (x, y, z)
            ? new XElement("location", new XElement("X", x), new XElement("Y", y), new XElement("Z", z))
            : null;
}
