using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Sessions;

/// <summary>Some channels of a stream between two times.</summary>
/// <param name="Columns">One array for each channel, with a value for each of the times.</param>
public sealed record SignalWindow(double[] Times, double[][] Columns);

/// <summary>
/// Reads one <see cref="SignalWindow"/> from a session's file, touching only the rows that it needs.
/// </summary>
/// <param name="stream">The stream's index in the session's header.</param>
/// <param name="columns">The indices of the channels to read.</param>
internal sealed class WindowReader(
    SqliteConnection connection,
    string sessionId,
    int formatVersion,
    int stream,
    StreamInfo info,
    int[] columns,
    double fromSeconds,
    double toSeconds
)
{
    // With fewer intervals in view than this, the extremes would look coarse.
    private const int MinIntervalsInView = 400;

    private const int TimesField = 0;
    private const int SamplesField = 1;
    private const int FirstTimeField = 3;
    private const int LastTimeField = 4;

    private readonly List<double> _times = [];
    private readonly List<double>[] _values = Array.ConvertAll(columns, _ => new List<double>());

    /// <summary>Reads every sample.</summary>
    public SignalWindow ReadSamples()
    {
        foreach (var row in BlockRows(fromSeconds))
        {
            Collect(Blob<double>(row, TimesField), Blob<double>(row, SamplesField));
        }

        return Collected();
    }

    /// <summary>Reads the overview's extremes if the window is long, and otherwise every sample.</summary>
    public SignalWindow ReadForDrawing()
    {
        var samplesInView = (toSeconds - fromSeconds) * info.RateHz;
        var isLong = samplesInView > MinIntervalsInView * Overview.IntervalSamples(info.RateHz);
        return isLong ? ReadExtremes() : ReadSamples();
    }

    // The span is SQLite's own memory, and is valid until the next row. Copying every channel to draw a few would take
    // most of a zoom's time.
    private static ReadOnlySpan<T> Blob<T>(SqliteDataReader row, int field)
        where T : struct => MemoryMarshal.Cast<byte, T>(BlockRow.Bytes(row, field));

    private SignalWindow ReadExtremes()
    {
        var coveredSeconds = double.NegativeInfinity;
        foreach (var row in Rows("overview", "times, samples, NULL", fromSeconds))
        {
            Collect(Blob<double>(row, TimesField), Blob<float>(row, SamplesField));
            coveredSeconds = row.GetDouble(LastTimeField);
        }

        // The last seconds of a session have no stored overview, so theirs is made now.
        // BitIncrement gives the smallest time that is later than the overview's end.
        var uncoveredFromSeconds = Math.Max(fromSeconds, Math.BitIncrement(coveredSeconds));
        var blocks = BlockRows(uncoveredFromSeconds).Select(row => BlockRow.Read(row, info.Channels.Count)).ToList();
        if (blocks.Count > 0)
        {
            var tail = SampleBlock.Concat(blocks, info.Channels.Count);
            var extremes = Overview.Of(tail.TimesSeconds, tail.Values, info.RateHz);
            Collect<float>(extremes.TimesSeconds, extremes.Values);
        }

        return Collected();
    }

    private IEnumerable<SqliteDataReader> BlockRows(double startSeconds)
    {
        foreach (var row in Rows("blocks", BlockRow.Columns(formatVersion), startSeconds))
        {
            if (!BlockRow.IsSound(row, info.Channels.Count))
            {
                throw new DamagedSessionException(sessionId, DamagedSessionException.BadChecksum);
            }

            yield return row;
        }
    }

    private IEnumerable<SqliteDataReader> Rows(string table, string firstColumns, double startSeconds)
    {
        var sql =
            $"SELECT {firstColumns}, first_time, last_time FROM {table} "
            + "WHERE stream = $1 AND last_time >= $2 ORDER BY last_time";
        using var command = connection.Command(sql, stream, startSeconds);
        using var row = command.ExecuteReader();
        while (row.Read() && row.GetDouble(FirstTimeField) <= toSeconds)
        {
            yield return row;
        }
    }

    private void Collect<T>(ReadOnlySpan<double> timesSeconds, ReadOnlySpan<T> samples)
        where T : INumber<T>
    {
        for (var sample = 0; sample < timesSeconds.Length; sample++)
        {
            var seconds = timesSeconds[sample];
            if (seconds >= fromSeconds && seconds <= toSeconds)
            {
                _times.Add(seconds);
                var sampleStart = sample * info.Channels.Count;
                for (var index = 0; index < columns.Length; index++)
                {
                    var value = samples[sampleStart + columns[index]];
                    _values[index].Add(double.CreateTruncating(value));
                }
            }
        }
    }

    private SignalWindow Collected() => new([.. _times], Array.ConvertAll(_values, column => column.ToArray()));
}
