using System.Xml;
using System.Xml.Linq;

namespace NirsLab.Formats.Xdf;

/// <summary>Reads the XML in the headers of a file and of its streams.</summary>
internal static class XdfXml
{
    private const int MaxDepth = 32;

    /// <summary>
    /// Parses XML. It returns null for text that is not XML, is nested absurdly deep, or has a DTD, which could name
    /// other files or expand without bound.
    /// </summary>
    public static XElement? Parse(string xml)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
        try
        {
            using var depthCheck = XmlReader.Create(new StringReader(xml), settings);
            while (depthCheck.Read())
            {
                if (depthCheck.Depth > MaxDepth)
                {
                    return null;
                }
            }

            using var reader = XmlReader.Create(new StringReader(xml), settings);
            return XElement.Load(reader);
        }
        catch (Exception exception) when (FileFailures.IsParserFailure(exception))
        {
            return null;
        }
    }

    /// <summary>
    /// Returns the text of the first child with one of the names, in any letter case, or else an empty text.
    /// </summary>
    public static string Field(XElement? parent, params string[] names)
    {
        var children = parent?.Elements() ?? [];
        var field = children.FirstOrDefault(child =>
            names.Contains(child.Name.LocalName, StringComparer.OrdinalIgnoreCase)
        );
        return field?.Value.Trim() ?? "";
    }

    /// <summary>Returns the location of an optode, electrode or landmark, or null if it has none.</summary>
    public static Point3? Position(XElement? owner)
    {
        var location = owner?.Element("location");

        // Gowerlabs puts a location after its optode instead of inside it.
        if (location is null && owner?.ElementsAfterSelf().FirstOrDefault() is { Name.LocalName: "location" } next)
        {
            location = next;
        }

        var x = FieldText.Number(Field(location, "x"));
        var y = FieldText.Number(Field(location, "y"));
        var z = FieldText.Number(Field(location, "z"));
        return x is null || y is null ? null : new Point3(x.Value, y.Value, z ?? 0);
    }
}
