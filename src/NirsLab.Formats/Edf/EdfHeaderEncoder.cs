using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Edf;

/// <summary>Writes an EDF+ header, whose fields are fixed in width and printable ASCII.</summary>
internal static class EdfHeaderEncoder
{
    private const int LabelWidth = 16;

    /// <summary>The channels' names as the header holds them: no two alike, even when cut.</summary>
    public static string[] Labels(IEnumerable<Channel> channels)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "EDF Annotations", "BDF Annotations" };
        return
        [
            .. channels.Select(
                (channel, index) =>
                {
                    var label = ElectrodeChannels.Unpadded(Ascii(channel.Name, LabelWidth), index + 1);
                    var unique = label;

                    // Streams of intensity and of density share their optical names, which must stay readable.
                    for (var number = 2; !taken.Add(unique) && channel.Key is LabelKey; number++)
                    {
                        unique = $"{Ascii(label, LabelWidth - 1 - $"{number}".Length)}-{number}";
                    }

                    return unique;
                }
            ),
        ];
    }

    public static string Unit(string unit) => Ascii(unit.Replace("°", "deg", StringComparison.Ordinal), 8);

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
        void Field(string value, int width) =>
            text.Append(
                value.Length <= width
                    ? value.PadRight(width)
                    : throw new InputException(
                        "The recording has more channels or records than EDF can count. Choose another format."
                    )
            );
        void Each(Func<EdfSignal, string> value, int width) =>
            signals.ToList().ForEach(signal => Field(value(signal), width));
        string? Start(string format) => started?.ToString(format, CultureInfo.InvariantCulture).ToUpperInvariant();

        Field("0", 8);
        Field($"{(string.IsNullOrWhiteSpace(subjectCode) ? "X" : Ascii(subjectCode, 74).Replace(' ', '_'))} X X X", 80);
        Field($"Startdate {Start("dd-MMM-yyyy") ?? "X"} X X NirsLab", 80);
        Field(Start("dd.MM.yy") ?? "01.01.85", 8);
        Field(Start("HH.mm.ss") ?? "00.00.00", 8);
        Field($"{(signals.Count + 1) * EdfHeader.PartBytes}", 8);
        Field(isDiscontinuous ? "EDF+D" : "EDF+C", 44);
        Field($"{recordCount}", 8);
        Field(plan.ToString(), 8);
        Field($"{signals.Count}", 4);
        Each(signal => signal.Label, LabelWidth);
        Each(signal => signal.Transducer, 80);
        Each(signal => signal.Unit, 8);
        Each(signal => EdfScale.Text(signal.Scale!.Low), 8);
        Each(signal => EdfScale.Text(signal.Scale!.High), 8);
        Each(signal => EdfScale.Text(signal.Scale!.DigitalLow), 8);
        Each(signal => EdfScale.Text(signal.Scale!.DigitalHigh), 8);
        Each(_ => "", 80);
        Each(signal => $"{signal.SamplesPerRecord}", 8);
        Each(_ => "", 32);
        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private static string Ascii(string text, int width) =>
        string.Concat(
                text.Trim()
                    .Take(width)
                    .Select(letter =>
                        letter switch
                        {
                            'µ' or 'μ' => 'u',
                            '²' => '2',
                            '·' => '*',
                            >= ' ' and <= '~' => letter,
                            _ => '_',
                        }
                    )
            )
            .TrimEnd();
}
