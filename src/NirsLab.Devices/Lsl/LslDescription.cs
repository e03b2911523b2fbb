using System.Xml;
using System.Xml.Linq;

namespace NirsLab.Devices.Lsl;

/// <summary>Describes our streams by XDF's conventions, so that a receiver finds the channels and optodes.</summary>
public static class LslDescription
{
    public static LslInfo OfMarkers(string name) =>
        new(XmlSafe(name), "Markers", 1, "string", 0, XmlSafe($"nirslab-{name}"));

    public static LslInfo Of(string name, StreamInfo stream, Montage montage)
    {
        var description = new XElement("desc");
        description.Add(
            new XElement("channels", stream.Channels.Select(channel => Describe(channel, stream.Kind, montage)))
        );
        if (stream.IsOptical)
        {
            var sources = montage.Sources.Select(optode => Describe(optode, "Source"));
            var detectors = montage.Detectors.Select(optode => Describe(optode, "Detector"));
            description.Add(new XElement("optodes", sources, detectors));
        }

        description.Add(new XElement("fiducials", montage.Landmarks.Select(Describe)));
        description.Add(new XElement("acquisition", new XElement("manufacturer", "NirsLab")));

        var sourceId = XmlSafe($"nirslab-{name}");
        return new LslInfo(XmlSafe(name), TypeOf(stream), stream.Channels.Count, "double64", stream.RateHz, sourceId)
        {
            Description = description,
        };
    }

    /// <summary>
    /// Returns whether two streams are so alike that a receiver of one could continue with the other.
    /// </summary>
    public static bool Alike(LslInfo one, LslInfo other) =>
        (one.Name, one.Type, one.RateHz) == (other.Name, other.Type, other.RateHz)
        && XNode.DeepEquals(one.Description, other.Description);

    /// <summary>Removes the characters that XML cannot hold.</summary>
    private static string XmlSafe(string text) =>
        string.Concat(
            text.Where(letter => !char.IsControl(letter) && (XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)))
        );

    private static string TypeOf(StreamInfo stream)
    {
        if (stream.IsOptical)
        {
            return "NIRS";
        }

        return stream.Kind == StreamKind.Eeg ? "EEG" : "Aux";
    }

    private static string TypeOf(Channel channel, StreamKind kind) =>
        (channel.Key, kind) switch
        {
            (HemoglobinKey { Chromophore: Chromophore.Hbo }, _) => "HbO",
            (HemoglobinKey { Chromophore: Chromophore.Hbr }, _) => "HbR",
            (HemoglobinKey { Chromophore: Chromophore.Hbt }, _) => "HbT",
            (_, StreamKind.Eeg) => "EEG",
            (_, StreamKind.OpticalDensity) => "dOD",
            _ => kind.ToString(),
        };

    private static XElement Describe(Channel channel, StreamKind kind, Montage montage)
    {
        var element = new XElement("channel");
        element.Add(new XElement("label", XmlSafe(channel.Name)));
        element.Add(new XElement("unit", kind == StreamKind.Eeg ? "microvolts" : XmlSafe(channel.Unit)));
        element.Add(new XElement("type", TypeOf(channel, kind)));
        if (channel.Key is OpticalKey optical)
        {
            element.Add(new XElement("source", $"S{optical.Pair.Source}"));
            element.Add(new XElement("detector", $"D{optical.Pair.Detector}"));
        }

        if (channel.Key is WavelengthKey key)
        {
            element.Add(new XElement("wavelen", key.WavelengthNm));
        }

        var electrode = montage.Electrodes.FirstOrDefault(candidate => candidate.Label == channel.Name);
        element.Add(Location(electrode?.PositionMm));
        return element;
    }

    private static XElement Describe(Landmark landmark) =>
        new("fiducial", new XElement("label", XmlSafe(landmark.Label)), Location(landmark.PositionMm));

    private static XElement Describe(Optode optode, string function)
    {
        var position = optode.PositionMm;
        if (position is null && optode.FlatPositionMm is { } flat)
        {
            position = new Point3(flat.X, flat.Y, 0);
        }

        var label = new XElement("label", $"{function[0]}{optode.Index}");
        return new XElement("optode", label, new XElement("function", function), Location(position));
    }

    private static XElement? Location(Point3? position)
    {
        if (position is not { } point)
        {
            return null;
        }

        return new XElement(
            "location",
            new XElement("X", point.X),
            new XElement("Y", point.Y),
            new XElement("Z", point.Z)
        );
    }
}
