using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace NirsLab.Storage.Sessions;

/// <summary>Each short interval's extremes, kept beside the samples so that hours can be drawn without reading them.</summary>
internal static class Overview
{
    /// <summary>How much of a stream is gathered for one row.</summary>
    public const double RowSeconds = 10;

    // With fewer intervals in view than this, the samples themselves are read.
    private const int FewestIntervals = 400;

    public static void Write(
        SqliteConnection connection,
        int stream,
        ReadOnlySpan<double> seconds,
        ReadOnlySpan<double> samples,
        double rateHz
    )
    {
        var (times, values) = Reduce(seconds, samples, rateHz);
        connection.Execute(
            "INSERT INTO overview VALUES ($1, $2, $3, $4, $5)",
            stream,
            times[0],
            seconds[^1],
            MemoryMarshal.AsBytes<double>(times).ToArray(),
            MemoryMarshal.AsBytes<float>(values).ToArray()
        );
    }

    /// <summary>Some channels between two times, at full rate or as extremes.</summary>
    public static (double[] Times, double[][] Columns) Read(
        SqliteConnection connection,
        int stream,
        StreamInfo info,
        int[] columns,
        double from,
        double to,
        bool isWhole
    )
    {
        var times = new List<double>();
        var values = Array.ConvertAll(columns, _ => new List<double>());
        var isReduced = !isWhole && (to - from) * info.RateHz > FewestIntervals * IntervalOf(info.RateHz);
        var covered = double.NegativeInfinity;
        void Pick<T>(ReadOnlySpan<double> own, ReadOnlySpan<T> rows)
            where T : System.Numerics.INumber<T>
        {
            for (var sample = 0; sample < own.Length; sample++)
            {
                if (own[sample] >= from && own[sample] <= to)
                {
                    times.Add(own[sample]);
                    for (var place = 0; place < columns.Length; place++)
                    {
                        values[place]
                            .Add(double.CreateTruncating(rows[(sample * info.Channels.Count) + columns[place]]));
                    }
                }
            }
        }

        foreach (var row in isReduced ? Rows("overview") : [])
        {
            Pick(Blob<double>(row, 2), Blob<float>(row, 3));
            covered = row.GetDouble(1);
        }

        foreach (var row in isReduced ? [] : Rows("blocks"))
        {
            Pick(Blob<double>(row, 2), Blob<double>(row, 3));
        }

        // The last seconds of a session have no overview.
        if (
            isReduced
            && Rows("blocks")
                .Select(row => new SampleBlock(
                    Blob<double>(row, 2).ToArray(),
                    Blob<double>(row, 3).ToArray(),
                    info.Channels.Count
                ))
                .ToList()
                is [_, ..] tail
        )
        {
            var joined = SampleBlock.Concat(tail, info.Channels.Count);
            var rest = Reduce(joined.TimesSeconds, joined.Values, info.RateHz);
            Pick<float>(rest.Times, rest.Values);
        }

        return ([.. times], Array.ConvertAll(values, column => column.ToArray()));

        IEnumerable<SqliteDataReader> Rows(string table)
        {
            using var command = connection.Command(
                $"SELECT first_time, last_time, times, samples FROM {table} WHERE stream = $1 AND last_time >= $2 ORDER BY last_time",
                stream,
                Math.Max(from, Math.BitIncrement(covered))
            );
            using var row = command.ExecuteReader();
            while (row.Read() && row.GetDouble(0) <= to)
            {
                yield return row;
            }
        }
    }

    /// <summary>SQLite's own memory, valid until the next row: copying every channel to draw a few takes most of a zoom's time.</summary>
    private static ReadOnlySpan<T> Blob<T>(SqliteDataReader row, int column)
        where T : struct => MemoryMarshal.Cast<byte, T>(SQLitePCL.raw.sqlite3_column_blob(row.Handle, column));

    private static int IntervalOf(double rateHz) => (int)Math.Max(16, rateHz / 8);

    /// <summary>Two points an interval, evenly spaced: the lowest values, and the highest. No interval spans a gap.</summary>
    private static (double[] Times, float[] Values) Reduce(
        ReadOnlySpan<double> seconds,
        ReadOnlySpan<double> samples,
        double rateHz
    )
    {
        var width = samples.Length / seconds.Length;
        var times = new List<double>();
        var values = new List<float>();
        var lowest = new double[width];
        var highest = new double[width];
        for (var (start, end) = (0, 0); start < seconds.Length; start = end)
        {
            samples.Slice(start * width, width).CopyTo(lowest);
            samples.Slice(start * width, width).CopyTo(highest);
            for (
                end = start + 1;
                end < seconds.Length
                    && end - start < IntervalOf(rateHz)
                    && seconds[end] - seconds[start] < 2 * IntervalOf(rateHz) / rateHz;
                end++
            )
            {
                System.Numerics.Tensors.TensorPrimitives.MinNumber(lowest, samples.Slice(end * width, width), lowest);
                System.Numerics.Tensors.TensorPrimitives.MaxNumber(highest, samples.Slice(end * width, width), highest);
            }

            times.AddRange(seconds[start], seconds[(start + end) / 2]);
            values.AddRange(lowest.Concat(highest).Select(value => (float)value));
        }

        return ([.. times], [.. values]);
    }
}
