using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace NirsLab.Web.Cli;

/// <summary>Results go to standard output; progress and notices go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Default,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public void Line(string text = "") => output.WriteLine(text);

    public void Notice(string text) => errors.WriteLine(Printable(text));

    public void Notices(IEnumerable<string> notices)
    {
        foreach (var notice in notices)
        {
            Notice($"Notice: {notice}");
        }
    }

    public void Json<T>(T value) => output.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        var table = rows.Prepend(header).Select(row => row.Select(Printable).ToArray()).ToList();
        var widths = header.Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    // Labels come from other people's files, and must not steer the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
