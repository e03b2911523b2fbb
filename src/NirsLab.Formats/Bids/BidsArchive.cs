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

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public void Json(string path, object content) => Plain(path, JsonSerializer.Serialize(content, Readable) + "\n");

    public void Plain(string path, string text)
    {
        using var entry = Create(path);
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    public void Table(string path, string[] headings, IEnumerable<object?[]> rows)
    {
        using var entry = Create(path);
        using var table = new TableWriter(entry, '\t', Unknown);
        foreach (var row in rows.Prepend([.. headings]))
        {
            table.Row(row.Select(Cell));
        }
    }

    public void Copy(string path, string source)
    {
        using var entry = Create(path);
        using var file = File.OpenRead(source);
        var buffer = new byte[1 << 16];
        while (file.Read(buffer) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            entry.Write(buffer, 0, count);
        }
    }

    /// <summary>BIDS readers split at every tab and line end, quoted or not, and allow no empty cell.</summary>
    private static object? Cell(object? value) =>
        value switch
        {
            string text => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim()
                is { Length: > 0 } line
                ? line
                : null,
            double number when !double.IsFinite(number) => null,
            _ => value,
        };

    private Stream Create(string path)
    {
        var entry = archive.CreateEntry(path, CompressionLevel.Fastest);
        entry.LastWriteTime = DateTimeOffset.UtcNow;
        return entry.Open();
    }
}
