using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Lab.Decoders;

namespace NirsLab.Web.Features.Decoders;

/// <summary>
/// Which marker labels a user has put into which of a decoder's classes. Labels with the same class name are pooled.
/// </summary>
public sealed class ClassChoices
{
    // A label that is not used has null for its class.
    private readonly OrderedDictionary<string, string?> _classByLabel = [];
    private Dictionary<string, int> _trialsByLabel = [];

    public IReadOnlyList<string> Labels => _classByLabel.Keys;

    /// <summary>Whether the rest before the chosen cues is a class too.</summary>
    public bool HasRest { get; set; }

    public string? ClassOf(string label) => _classByLabel[label];

    public int TrialsOf(string label) => _trialsByLabel[label];

    public void SetUsed(string label, bool isUsed) => _classByLabel[label] = isUsed ? label : null;

    public void SetClassName(string label, string className) =>
        _classByLabel[label] = string.IsNullOrWhiteSpace(className) ? label : className.Trim();

    public List<DecoderClass> Classes()
    {
        var used = _classByLabel.Where(entry => entry.Value is not null);
        var classes = used.GroupBy(entry => entry.Value!, entry => entry.Key)
            .Select(labels => new DecoderClass(labels.Key, [.. labels]))
            .ToList();
        if (HasRest)
        {
            classes.Add(DecoderClass.Rest);
        }

        return classes;
    }

    /// <summary>
    /// Offers the labels of some sessions. What the user has chosen stays, unless the set of labels has changed.
    /// </summary>
    internal void Offer(IEnumerable<Calibration> calibrations)
    {
        var counts = calibrations.SelectMany(calibration => calibration.Labels);
        _trialsByLabel = counts
            .GroupBy(count => count.Key, count => count.Value)
            .ToDictionary(label => label.Key, label => label.Sum());
        var labels = _trialsByLabel.Keys.Order(StringComparer.Ordinal).ToList();
        if (labels.SequenceEqual(Labels) && UsedCount() > 0)
        {
            return;
        }

        _classByLabel.Clear();
        foreach (var label in labels)
        {
            SetUsed(label, TrialsOf(label) >= Training.MinTrialsPerClass);
        }

        // With a single task, the only thing to tell it from is rest.
        HasRest = UsedCount() == 1;
    }

    private int UsedCount() => _classByLabel.Values.Count(className => className is not null);
}
