using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Edf;

/// <summary>What EDF has no field for, which NirsLab writes as free text in the transducer field of a stream's signals.</summary>
/// <param name="StartSeconds">The time of the first record's first sample, which is within half a period of the record's start.</param>
internal sealed partial record EdfStreamNote(int Number, StreamKind Kind, double RateHz, double StartSeconds)
{
    /// <summary>The annotation over samples that only fill a record or a gap. MNE leaves out what is marked BAD_ACQ_SKIP.</summary>
    public string FillLabel => $"{(Kind == StreamKind.Aux ? "No samples in" : "BAD_ACQ_SKIP")} stream {Number}";

    public static EdfStreamNote? Parse(string text) =>
        Pattern().Match(text) is { Success: true, Groups: var parts }
        && (FieldText.Integer(parts[1].Value), FieldText.Number(parts[3].Value), FieldText.Number(parts[4].Value))
            is ({ } number, { } rate and > 0, { } start)
            ? new EdfStreamNote(number, Enum.Parse<StreamKind>(parts[2].Value), rate, start)
            : null;

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"NirsLab stream {Number}: {Kind}, {RateHz:G12} Hz from {StartSeconds:0.#########} s"
        );

    [GeneratedRegex(@"^NirsLab stream ([0-9]+): (Intensity|OpticalDensity|Hemoglobin|Eeg|Aux), (\S+) Hz from (\S+) s$")]
    private static partial Regex Pattern();
}
