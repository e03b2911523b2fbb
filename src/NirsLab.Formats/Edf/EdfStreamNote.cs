using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Edf;

/// <summary>
/// Holds a stream's number, kind, exact rate and start, for which EDF has no fields. NirsLab writes them as text in the
/// transducer field of each of the stream's signals.
/// </summary>
/// <param name="StartSeconds">
/// The time of the first record's first sample, which is within half a period of the record's start.
/// </param>
internal sealed partial record EdfStreamNote(int Number, StreamKind Kind, double RateHz, double StartSeconds)
{
    /// <summary>
    /// Gets the label of the annotation that marks padding, in a gap or at the end of a record. MNE leaves out what is
    /// marked BAD_ACQ_SKIP.
    /// </summary>
    public string FillLabel =>
        Kind == StreamKind.Aux ? $"No samples in stream {Number}" : $"BAD_ACQ_SKIP stream {Number}";

    /// <summary>Parses a transducer field, and returns null if it holds no note of ours.</summary>
    public static EdfStreamNote? Parse(string text)
    {
        var parts = Pattern().Match(text).Groups;
        var number = FieldText.Integer(parts["number"].Value);
        var rateHz = FieldText.Number(parts["rate"].Value);
        var startSeconds = FieldText.Number(parts["start"].Value);
        if (number is null || rateHz is not > 0 || startSeconds is null)
        {
            return null;
        }

        var kind = Enum.Parse<StreamKind>(parts["kind"].Value);
        return new EdfStreamNote(number.Value, kind, rateHz.Value, startSeconds.Value);
    }

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"NirsLab stream {Number}: {Kind}, {RateHz:G12} Hz from {StartSeconds:0.#########} s"
        );

    [GeneratedRegex(
        @"^NirsLab stream (?<number>[0-9]+): (?<kind>Intensity|OpticalDensity|Hemoglobin|Eeg|Aux), "
            + @"(?<rate>\S+) Hz from (?<start>\S+) s$"
    )]
    private static partial Regex Pattern();
}
