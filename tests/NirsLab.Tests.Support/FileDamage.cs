using Microsoft.Data.Sqlite;
using NirsLab.Storage.Sessions;

namespace NirsLab.Tests.Support;

/// <summary>Damages SQLite files as a failing disk does.</summary>
internal static class FileDamage
{
    private const int PageBytes = 4096;

    /// <summary>Fills the first page of a table with zeros.</summary>
    public static void ZeroRootPage(string path, string table)
    {
        long page;
        using (var connection = SessionFile.Connect(path, SqliteOpenMode.ReadWrite))
        {
            page = connection.Query(
                "SELECT rootpage FROM sqlite_schema WHERE name = $1",
                row => row.GetInt64(0),
                table
            )[0];
        }

        ZeroPage(path, page);
    }

    /// <param name="page">The page's number, counted from 1.</param>
    public static void ZeroPage(string path, long page)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, new byte[PageBytes], (page - 1) * PageBytes);
    }

    public static long PageCount(string path) => new FileInfo(path).Length / PageBytes;

    /// <summary>Cuts the file off after a number of pages.</summary>
    public static void Truncate(string path, long pageCount)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.SetLength(file, pageCount * PageBytes);
    }

    /// <summary>Flips one bit of a stored number, which leaves the database itself in order.</summary>
    public static void FlipBitOf(string path, double value)
    {
        var content = File.ReadAllBytes(path);
        var offset = content.AsSpan().IndexOf(BitConverter.GetBytes(value));
        Assert.True(offset >= 0, $"The file does not hold {value}.");
        content[offset] ^= 1;
        File.WriteAllBytes(path, content);
    }
}
