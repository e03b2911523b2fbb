using System.Text;
using NirsLab.Formats;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Text;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading and writing text tables.</summary>
public sealed class TableTests : IDisposable
{
    private const string Clean = "time,C3 (µV),S1_D1 hbo,marker\n0.0,1.5,-0.25,\n0.5,1234.5,0.125,Übung\n1.0,3,NaN,\n";
    private readonly TempFolder _temp = new();

    public static TheoryData<string, string> Variants =>
        new()
        {
            { "utf-8 with mark", Clean },
            { "utf-16", Clean },
            { "utf-16BE without mark", Clean },
            { "windows-1252", Clean },
            { "utf-8", Clean.Replace(',', ';').Replace('.', ',') },
            { "utf-8", "sep=;\n" + Clean.Replace(',', ';') },
            { "utf-8", Clean.Replace(',', '\t') },
            { "utf-8", Clean.Replace(',', '\t').Replace('.', ',') },
            { "utf-8", Clean.Replace("\n", "\r\n", StringComparison.Ordinal) },
            { "utf-8", Clean.Replace('\n', '\r').TrimEnd() },
            { "utf-8", "Recording 7, as exported\n\n" + Clean },
            { "utf-8", Clean.Replace("\n", "\n,,,\n\n", StringComparison.Ordinal) },
            { "utf-8", Clean.Replace(",", " , ", StringComparison.Ordinal) },
            {
                "utf-8",
                Clean.Replace(
                    "time,C3 (µV),S1_D1 hbo,marker",
                    "TIME,C3 (UV),s1_d1 HbO,Marker",
                    StringComparison.Ordinal
                )
            },
            { "utf-8", Clean.Replace("1234.5", "\"1,234.5\"", StringComparison.Ordinal).Replace('-', '−') },
            {
                "utf-8",
                Clean.Replace("(µV),S1_D1 hbo,marker\n", "（µV）,S1_D1 hbo,marker\n-,-,-,\n", StringComparison.Ordinal)
            },
            {
                "utf-8",
                "Time,C3,S1_D1 hbo,marker\nms,mV,µM,\n7000,0.0015,-0.25,\n7500,1.2345,0.125,Übung\n8000,0.003,,\n"
            },
        };

    public void Dispose() => _temp.Dispose();

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_table_reads_the_same_however_it_was_saved(string encoding, string text)
    {
        var recording = Read(
            encoding switch
            {
                "utf-8 with mark" => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
                "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
                "utf-16BE without mark" => Encoding.BigEndianUnicode.GetBytes(text),
                "windows-1252" => TextDecoding.Windows.GetBytes(text),
                _ => Encoding.UTF8.GetBytes(text),
            }
        );

        Assert.Equal(
            [(StreamKind.Hemoglobin, "S1_D1 hbo", 2), (StreamKind.Eeg, "C3", 2)],
            recording.Streams.Select(stream =>
                (stream.Info.Kind, stream.Info.Channels.Single().Name, stream.Info.RateHz)
            )
        );
        Assert.Equal([-0.25, 0.125, double.NaN], recording.Streams[0].Samples.Values);
        Assert.Equal([1.5, 1234.5, 3], recording.Streams[1].Samples.Values.Select(value => Math.Round(value, 9)));
        Assert.Equal([new Marker(0.5, 0, "Übung")], recording.Markers);
    }

    [Theory]
    [InlineData(
        "time\tCz\n0\t1,234\n1\t2\n",
        "Row 2, column \"Cz\": in \"1,234\", the ',' may mark decimals or thousands"
    )]
    [InlineData("time;Cz\n0,5;1\n\n1;2.5\n", "Row 4, column \"Cz\": \"2.5\" has another decimal mark")]
    [InlineData("time,Cz\n0,1\n1,high\n", "Row 3, column \"Cz\": \"high\" is not a number")]
    [InlineData("time,Cz\n1,1\n2,1\n0,1\n", "Row 4, column \"time\": the time 0 is earlier")]
    [InlineData("time,Cz,Pz\n0,1,2\n1,1\n2,1,2\n3,1,2\n", "Row 3 has 2 cells")]
    [InlineData("time,Cz\n0,1\n1,\"2\n2,3\n", "Row 3: a quotation mark")]
    [InlineData("time,Cz,Cz\n0,1,2\n1,1,2\n", "Columns 2 and 3 are both")]
    [InlineData("Cz,Pz\n0,1\n1,1\n", "Give the sample rate")]
    public void Doubt_or_damage_is_refused_by_row_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Fact]
    public void A_header_that_settles_nothing_is_mapped_by_the_user()
    {
        var path = _temp.PathOf("a.tsv");
        File.WriteAllText(path, "n\tred\tinfrared\tcode\n1\t2.5\t3.5\t0\n2\t2.6\t3.6\t7\n3\t2.7\t3.7\t7\n4\t2.8");
        var mapping = new TableMapping(
            [
                new(ColumnRole.Skip, ""),
                new(ColumnRole.Intensity, "S2_D1 690"),
                new(ColumnRole.Intensity, "s2-d1 830 nm"),
                new(ColumnRole.Marker, ""),
            ],
            RateHz: 10
        );

        var recording = RecordingFiles.Read(path, new ReadOptions { Columns = mapping });

        Assert.False(SignalTable.Preview(path)!.IsSettled);
        Assert.Equal(["S2_D1 690", "S2_D1 830"], recording.Main.Info.Channels.Select(channel => channel.Name));
        Assert.Equal([2.5, 3.5, 2.6, 3.6, 2.7, 3.7], recording.Main.Samples.Values);
        Assert.Equal(
            (0.1, 0.2, "7"),
            recording
                .Markers.Select(marker => (marker.OnsetSeconds, Math.Round(marker.DurationSeconds, 9), marker.Label))
                .Single()
        );
        Assert.Contains("The last row, 5, is cut short and was left out.", recording.Notices);
    }

    [Fact]
    public void An_event_table_is_found_under_its_title_in_any_of_its_usual_spellings()
    {
        var (markers, _) = EventTable.Read(
            "Events\n\nTrial_Type;Onset (ms);Duration\nright;2500;n/a\n'=left;500;1,5\n"u8.ToArray()
        );

        Assert.Equal([new Marker(0.5, 1.5, "=left"), new Marker(2.5, 0, "right")], markers);
    }

    [Theory]
    [InlineData("2027-01-02", "", 1, 2)]
    [InlineData("02.01.2027", "", 1, 2)]
    [InlineData("01/02/2027", "25/03/2027", 2, 1)]
    [InlineData("01/02/2027", "03/25/2027", 1, 2)]
    [InlineData("2 Jan 2027", "", 1, 2)]
    [InlineData("01/02/2027", "", 0, 0)]
    public void A_subject_list_takes_a_date_only_when_day_and_month_are_certain(
        string date,
        string otherDate,
        int month,
        int day
    )
    {
        var content = Encoding.UTF8.GetBytes(
            $"Name,Code,Birth year,Sex,Consent date\nA name,P-1,1990,F,{date}\nAnother,P-2,,,{otherDate}\n"
        );
        if (month == 0)
        {
            Assert.StartsWith(
                "Row 2, column \"Consent date\"",
                Assert.Throws<InputException>(() => SubjectTable.Read(content)).Message
            );
            return;
        }

        var (subjects, notices) = SubjectTable.Read(content);
        Assert.Equal(new SubjectRow(2, "P-1", 1990, "female", null, new DateOnly(2027, month, day)), subjects[0]);
        Assert.Equal(["These columns were not read: Name."], notices);
    }

    private Recording Read(byte[] content)
    {
        File.WriteAllBytes(_temp.PathOf("a.csv"), content);
        return RecordingFiles.Read(_temp.PathOf("a.csv"));
    }
}
