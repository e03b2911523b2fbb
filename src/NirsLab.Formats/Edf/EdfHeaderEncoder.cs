using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Edf;

/// <summary>Writes an EDF+ header, whose fields are fixed in width and printable ASCII.</summary>
internal static class EdfHeaderEncoder
{
    // After the subject's code, the patient field has the sex, birth date and name. An X marks each as unknown.
    private const string UnknownPatientDetails = " X X X";

    /// <summary>
    /// Returns the channels' names as the header holds them. They are unique even after being shortened to fit.
    /// </summary>
    public static string[] Labels(IEnumerable<Channel> channels)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "EDF Annotations", "BDF Annotations" };
        var labels = new List<string>();
        foreach (var channel in channels)
        {
            var label = ElectrodeChannels.Unpadded(Ascii(channel.Name, EdfField.Label.Width), labels.Count + 1);
            var unique = label;

            // Optical names are never numbered: intensity and density streams share them, and they must stay parseable.
            for (var number = 2; channel.Key is LabelKey && taken.Contains(unique); number++)
            {
                var suffix = $"-{number}";
                unique = Ascii(label, EdfField.Label.Width - suffix.Length) + suffix;
            }

            taken.Add(unique);
            labels.Add(unique);
        }

        return [.. labels];
    }

    /// <summary>Returns a unit as the header holds it.</summary>
    public static string Unit(string unit) =>
        Ascii(unit.Replace("°", "deg", StringComparison.Ordinal), EdfField.Unit.Width);

    public static byte[] Encode(
        string? subjectCode,
        DateTime? started,
        bool isDiscontinuous,
        long recordCount,
        EdfRecordPlan plan,
        IReadOnlyList<EdfSignal> signals
    )
    {
        var text = new StringBuilder();
        void Append(EdfField field, string value)
        {
            if (value.Length > field.Width)
            {
                throw new InputException(
                    "The recording has more channels or records than EDF can count. Choose another format."
                );
            }

            text.Append(value.PadRight(field.Width));
        }

        void AppendEach(EdfField field, Func<EdfSignal, string> value)
        {
            foreach (var signal in signals)
            {
                Append(field, value(signal));
            }
        }

        string? FormatStart(string format) =>
            started?.ToString(format, CultureInfo.InvariantCulture).ToUpperInvariant();

        var codeWidth = EdfField.Patient.Width - UnknownPatientDetails.Length;
        var code = string.IsNullOrWhiteSpace(subjectCode) ? "X" : Ascii(subjectCode, codeWidth).Replace(' ', '_');
        var fullDate = FormatStart("dd-MMM-yyyy") ?? "X";
        Append(EdfField.Version, "0");
        Append(EdfField.Patient, code + UnknownPatientDetails);
        Append(EdfField.Recording, $"Startdate {fullDate} X X NirsLab");
        Append(EdfField.StartDate, FormatStart("dd.MM.yy") ?? "01.01.85");
        Append(EdfField.StartTime, FormatStart("HH.mm.ss") ?? "00.00.00");
        Append(EdfField.HeaderBytes, $"{(signals.Count + 1) * EdfHeader.PartBytes}");
        Append(EdfField.Subtype, isDiscontinuous ? "EDF+D" : "EDF+C");
        Append(EdfField.RecordCount, $"{recordCount}");
        Append(EdfField.RecordSeconds, plan.ToString());
        Append(EdfField.SignalCount, $"{signals.Count}");
        AppendEach(EdfField.Label, signal => signal.Label);
        AppendEach(EdfField.Transducer, signal => signal.Transducer);
        AppendEach(EdfField.Unit, signal => signal.Unit);
        AppendEach(EdfField.PhysicalMin, signal => EdfScale.Text(signal.Scale!.Low));
        AppendEach(EdfField.PhysicalMax, signal => EdfScale.Text(signal.Scale!.High));
        AppendEach(EdfField.DigitalMin, signal => EdfScale.Text(signal.Scale!.DigitalLow));
        AppendEach(EdfField.DigitalMax, signal => EdfScale.Text(signal.Scale!.DigitalHigh));
        AppendEach(EdfField.Prefiltering, _ => "");
        AppendEach(EdfField.SamplesPerRecord, signal => $"{signal.SamplesPerRecord}");
        AppendEach(EdfField.SignalReserved, _ => "");
        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private static string Ascii(string text, int width) =>
        string.Concat(text.Trim().Take(width).Select(Ascii)).TrimEnd();

    private static char Ascii(char letter) =>
        letter switch
        {
            'µ' or 'μ' => 'u',
            '²' => '2',
            '·' => '*',
            >= ' ' and <= '~' => letter,
            _ => '_',
        };
}
