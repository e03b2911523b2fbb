using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Sessions;

/// <summary>Reads and checks the rows of a session's table of samples.</summary>
internal static class BlockRow
{
    private const int TimesField = 0;
    private const int SamplesField = 1;
    private const int ChecksumField = 2;

    /// <summary>Returns the columns that a query must select first for its rows to be read here.</summary>
    public static string Columns(int formatVersion) =>
        formatVersion == 1 ? "times, samples, NULL" : "times, samples, checksum";

    /// <summary>Returns the CRC-32 of a row's times and then its samples.</summary>
    public static long ChecksumOf(ReadOnlySpan<byte> times, ReadOnlySpan<byte> samples)
    {
        var checksum = new Crc32();
        checksum.Append(times);
        checksum.Append(samples);
        return checksum.GetCurrentHashAsUInt32();
    }

    /// <summary>Returns whether a row has the right size, and matches its checksum if it has one.</summary>
    public static bool IsSound(SqliteDataReader row, int channelCount)
    {
        var times = Bytes(row, TimesField);
        var samples = Bytes(row, SamplesField);
        var hasWholeTimes = times.Length > 0 && times.Length % sizeof(double) == 0;
        if (!hasWholeTimes || samples.Length != (long)times.Length * channelCount)
        {
            return false;
        }

        return row.IsDBNull(ChecksumField) || row.GetInt64(ChecksumField) == ChecksumOf(times, samples);
    }

    public static SampleBlock Read(SqliteDataReader row, int channelCount) =>
        new(Doubles(row, TimesField), Doubles(row, SamplesField), channelCount);

    public static double[] Doubles(SqliteDataReader row, int field) =>
        MemoryMarshal.Cast<byte, double>(Bytes(row, field)).ToArray();

    /// <summary>Returns a field in SQLite's own memory, which is valid only until the next row.</summary>
    public static ReadOnlySpan<byte> Bytes(SqliteDataReader row, int field) =>
        SQLitePCL.raw.sqlite3_column_blob(row.Handle, field);
}
