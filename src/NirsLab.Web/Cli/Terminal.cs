using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NirsLab.Web.Cli;

/// <summary>Writes a verb's results to standard output, and its progress and notices to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private const string ColumnGap = "  ";

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Default,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public void Line(string text = "") => output.WriteLine(text);

    public void Notice(string text)
    {
        try
        {
            errors.WriteLine(Printable(text));
        }
        catch (IOException)
        {
            // The terminal has been closed, and a running session must still be ended properly.
        }
    }

    public void Notices(IEnumerable<string> notices, string prefix = "Notice: ")
    {
        foreach (var notice in notices)
        {
            Notice(prefix + notice);
        }
    }

    public void Json<T>(T value) => output.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    /// <summary>Writes rows under a header, with each column as wide as its widest cell.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        var table = rows.Prepend(header).Select(row => Array.ConvertAll(row, Printable)).ToList();
        var widths = header.Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table)
        {
            var cells = row.Select((cell, column) => cell.PadRight(widths[column]));
            output.WriteLine(string.Join(ColumnGap, cells).TrimEnd());
        }
    }

    // Labels come from other people's files, so control characters are replaced before the terminal can act on them.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
