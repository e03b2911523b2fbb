using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>Describes CSV and TSV signal tables.</summary>
internal sealed class TableFormat : RecordingFormat
{
    private const int MaxRowsBeforeHeader = 50;

    public override string Name => "CSV";

    public override string Extension => ".csv";

    public override IReadOnlyList<string> OtherExtensions => [".tsv"];

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => Write;

    public override string WrittenContents => "The main stream's samples only";

    public override IReadOnlyList<string> MainExtensions => [".csv", ".tsv"];

    public override bool IsTable => true;

    public override bool YieldsToOtherFormats => true;

    /// <summary>
    /// Returns whether a file is a text table. Any text could be read as one, so the extension must match, and a .txt
    /// file must also have a time heading.
    /// </summary>
    public override bool Recognizes(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (!File.Exists(path) || extension is not (".csv" or ".tsv" or ".txt"))
        {
            return false;
        }

        try
        {
            var table = new TextTable(() => File.OpenRead(path));
            return extension != ".txt"
                || table
                    .Rows()
                    .Take(MaxRowsBeforeHeader)
                    .Any(row => row.Width > 1 && row.Cells.Any(ColumnGuess.IsTime));
        }
        catch (InputException)
        {
            return false;
        }
    }

    public override Recording Read(string path, ReadOptions options) => SignalTableReader.Read(path, options);

    private static IReadOnlyList<string> Write(Recording recording, Stream stream)
    {
        using var table = new TableWriter(stream);
        var main = recording.Main;
        table.Row(main.Info.Channels.Select(channel => channel.Name).Prepend("time"));
        foreach (var block in main.Blocks())
        {
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                table.Number(block.TimesSeconds[sample]);
                foreach (var value in block.Row(sample))
                {
                    table.Number(value);
                }

                table.EndRow();
            }
        }

        var lost = new List<string>();
        if (recording.Streams.Count > 1)
        {
            lost.Add("the other streams");
        }

        if (recording.Markers.Count > 0)
        {
            lost.Add("the markers");
        }

        if (recording.Montage.Sources.Count + recording.Montage.Electrodes.Count > 0)
        {
            lost.Add("the positions");
        }

        if (lost.Count == 0)
        {
            return [];
        }

        return [$"CSV holds the stream \"{main.Info.Name}\" only. Left out: {string.Join(", ", lost)}."];
    }
}
