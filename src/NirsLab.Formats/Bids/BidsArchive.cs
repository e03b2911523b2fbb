using System.IO.Compression;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Bids;

/// <summary>Adds files to the dataset, each kind in the form that BIDS asks for.</summary>
internal sealed class BidsArchive(ZipArchive archive, CancellationToken cancellation)
{
    public const string Unknown = "n/a";

    private static readonly JsonSerializerOptions IndentedJson = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public void AddJson(string path, object content) =>
        AddText(path, JsonSerializer.Serialize(content, IndentedJson) + "\n");

    public void AddText(string path, string text)
    {
        using var entry = Create(path);
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    public void AddTable(string path, string[] headings, IEnumerable<object?[]> rows)
    {
        using var entry = Create(path);
        using var table = new TableWriter(entry, '\t', Unknown);
        table.Row(headings.Select(Cell));
        foreach (var row in rows)
        {
            table.Row(row.Select(Cell));
        }
    }

    public void AddFile(string path, string filePath)
    {
        using var entry = Create(path);
        using var file = File.OpenRead(filePath);
        foreach (var chunk in StreamChunks.Of(file))
        {
            cancellation.ThrowIfCancellationRequested();
            entry.Write(chunk.Span);
        }
    }

    /// <summary>
    /// Returns a value in a form that a BIDS table can hold. BIDS readers split at every tab and line end, quoted or
    /// not, and allow no empty cell.
    /// </summary>
    private static object? Cell(object? value)
    {
        if (value is string text)
        {
            var line = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
            return line.Length > 0 ? line : null;
        }

        return value is double number && !double.IsFinite(number) ? null : value;
    }

    private Stream Create(string path)
    {
        var entry = archive.CreateEntry(path, CompressionLevel.Fastest);
        entry.LastWriteTime = DateTimeOffset.UtcNow;
        return entry.Open();
    }
}
