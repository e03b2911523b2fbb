using System.Text.RegularExpressions;
using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfXml;

namespace NirsLab.Formats.Xdf;

/// <summary>
/// Lists a stream's sources or its detectors. They are numbered by their labels if each label has a different number,
/// and otherwise in order.
/// </summary>
internal sealed partial class XdfOptodes
{
    private readonly Dictionary<string, int> _numbers = [];
    private int _highestNumber;

    /// <param name="function">Either "source" or "detector".</param>
    public XdfOptodes(XElement? description, string function)
    {
        var elements = (description?.Descendants() ?? []).Where(element => HasFunction(element, function)).ToList();
        var labelNumbers = elements.Select(element => NumberInLabel(Field(element, "label"))).ToList();
        var isNumbered = labelNumbers.OfType<int>().Distinct().Count() == elements.Count;
        foreach (var (index, element) in elements.Index())
        {
            var number = isNumbered ? labelNumbers[index]!.Value : index + 1;
            var label = Field(element, "label");
            Register(label, number);
            var shownLabel = label.Length > 0 ? label : $"{char.ToUpperInvariant(function[0])}{number}";
            Optodes.Add(new Optode(number, shownLabel, Position(element), null));
        }
    }

    public List<Optode> Optodes { get; } = [];

    /// <summary>Returns the number of the optode with a label, and gives a number to one that is not listed.</summary>
    public int NumberOf(string label)
    {
        if (_numbers.TryGetValue(label, out var known))
        {
            return known;
        }

        var number = NumberInLabel(label) ?? _highestNumber + 1;
        Register(label, number);
        return number;
    }

    private static bool HasFunction(XElement element, string function)
    {
        if (element.Name.LocalName is "optode" or "probe")
        {
            return Field(element, "function").Equals(function, StringComparison.OrdinalIgnoreCase);
        }

        return element.Name.LocalName == function && element.Parent?.Name.LocalName == $"{function}s";
    }

    private static int? NumberInLabel(string label) => FieldText.Integer(NumberedLabel().Match(label).Groups[1].Value);

    [GeneratedRegex(
        @"^(?:S|D|Source|Detector|Tx|Rx)?[ _-]?0*([1-9][0-9]{0,4})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberedLabel();

    private void Register(string label, int number)
    {
        _numbers.TryAdd(label, number);
        _highestNumber = Math.Max(_highestNumber, number);
    }
}
