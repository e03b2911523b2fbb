using System.Runtime.InteropServices;

namespace NirsLab.Formats.Snirf;

/// <summary>A <c>dataTimeSeries</c>, in memory or left in its file.</summary>
/// <param name="Read">Some rows, given the first and their number. All rows of one in memory are its own array, not a copy.</param>
internal sealed record Hdf5Rows(int Rows, int Columns, bool IsVector, bool IsOnDisk, Func<int, int, double[]> Read)
{
    public static Hdf5Rows InMemory(Table<double> table) =>
        new(table.Rows, table.Columns, table.IsVector, IsOnDisk: false, (first, count) =>
            count == table.Rows
                ? table.Values
                : table.Values[(first * table.Columns)..((first + count) * table.Columns)]
        );

    /// <param name="valueBytes">Of a float in the machine's byte order: 4 or 8.</param>
    public static Hdf5Rows OnDisk(Hdf5Source source, long address, int valueBytes, int rows, int columns, bool isVector)
    {
        T[] Fill<T>(T[] values, int first)
            where T : unmanaged
        {
            source.Read(MemoryMarshal.AsBytes(values.AsSpan()), address + ((long)first * columns * valueBytes));
            return values;
        }

        return new Hdf5Rows(rows, columns, isVector, IsOnDisk: true, (first, count) =>
            valueBytes == sizeof(double)
                ? Fill(LargeArray.ToFill(count * columns), first)
                : Array.ConvertAll(Fill(new float[count * columns], first), value => (double)value)
        );
    }

    /// <summary>The first rows of several, side by side.</summary>
    public static Hdf5Rows Beside(IReadOnlyList<Hdf5Rows> parts, int rows)
    {
        var columns = parts.Sum(part => part.Columns);
        return parts is [var only]
            ? only
            : new Hdf5Rows(rows, columns, IsVector: false, parts.Any(part => part.IsOnDisk), (first, count) =>
            {
                var values = new double[checked(count * columns)];
                var start = 0;
                foreach (var part in parts)
                {
                    var own = part.Read(first, count);
                    for (var row = 0; row < count; row++)
                    {
                        own.AsSpan(row * part.Columns, part.Columns).CopyTo(values.AsSpan((row * columns) + start));
                    }

                    start += part.Columns;
                }

                return values;
            });
    }

    public Hdf5Rows Transposed() => InMemory(new Table<double>(Read(0, Rows), Rows, Columns).Transposed());

    public Hdf5Rows Select(int[] columns) =>
        columns.SequenceEqual(Enumerable.Range(0, Columns))
            ? this
            : this with
            {
                Columns = columns.Length,
                Read = (first, count) => new Table<double>(Read(first, count), count, Columns).Take(count, columns),
            };

    /// <summary>Changes each value, given its column. One in memory is changed in place, so only the result may be used afterwards.</summary>
    public Hdf5Rows Changed(Func<double, int, double> change)
    {
        double[] Apply(double[] values)
        {
            for (var index = 0; index < values.Length; index++)
            {
                values[index] = change(values[index], index % Columns);
            }

            return values;
        }

        return IsOnDisk
            ? this with
            {
                Read = (first, count) => Apply(Read(first, count)),
            }
            : InMemory(new Table<double>(Apply(Read(0, Rows)), Rows, Columns));
    }

    /// <param name="timesSeconds">Of the first rows.</param>
    public RecordedStream ToStream(StreamInfo info, double[] timesSeconds)
    {
        IEnumerable<SampleBlock> Blocks()
        {
            var step = Math.Max(1, RecordedStream.ValuesPerBlock / Columns);
            for (var first = 0; first < timesSeconds.Length; first += step)
            {
                var count = Math.Min(step, timesSeconds.Length - first);
                yield return new SampleBlock(timesSeconds[first..(first + count)], Read(first, count), Columns);
            }
        }

        SampleBlock Whole() => new(timesSeconds, Read(0, timesSeconds.Length), Columns);

        return IsOnDisk ? new RecordedStream(info, timesSeconds, Blocks, Whole) : new RecordedStream(info, Whole());
    }
}
