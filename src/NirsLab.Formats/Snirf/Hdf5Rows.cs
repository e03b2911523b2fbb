using System.Runtime.InteropServices;

namespace NirsLab.Formats.Snirf;

/// <summary>Gives the rows of a <c>dataTimeSeries</c>, which is either in memory or left in its file.</summary>
/// <param name="Read">
/// Reads rows, given the first and their number. Asked for all rows, a table in memory returns its array and not a
/// copy.
/// </param>
internal sealed record Hdf5Rows(int Rows, int Columns, bool IsVector, bool IsOnDisk, Func<int, int, double[]> Read)
{
    public static Hdf5Rows InMemory(Table<double> table)
    {
        double[] ReadRows(int first, int count)
        {
            if (count == table.Rows)
            {
                return table.Values;
            }

            return table.Values.AsSpan(first * table.Columns, count * table.Columns).ToArray();
        }

        return new Hdf5Rows(table.Rows, table.Columns, table.IsVector, IsOnDisk: false, ReadRows);
    }

    /// <summary>
    /// Returns rows of floats or doubles that lie in the file in one piece, in the machine's byte order.
    /// </summary>
    public static Hdf5Rows OnDisk(Hdf5FileInfo file, long address, int valueBytes, int rows, int columns, bool isVector)
    {
        double[] ReadRows(int first, int count)
        {
            var position = address + ((long)first * columns * valueBytes);
            if (valueBytes == sizeof(double))
            {
                var doubles = LargeArray.ToFill(count * columns);
                file.Read(MemoryMarshal.AsBytes(doubles.AsSpan()), position);
                return doubles;
            }

            var floats = new float[count * columns];
            file.Read(MemoryMarshal.AsBytes(floats.AsSpan()), position);
            return Array.ConvertAll(floats, value => (double)value);
        }

        return new Hdf5Rows(rows, columns, isVector, IsOnDisk: true, ReadRows);
    }

    /// <summary>Returns the first rows of several tables, side by side.</summary>
    public static Hdf5Rows Beside(IReadOnlyList<Hdf5Rows> parts, int rows)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        var columns = parts.Sum(part => part.Columns);
        double[] ReadRows(int first, int count)
        {
            var values = new double[SampleFile.ValueCount(count, columns)];
            var firstColumn = 0;
            foreach (var part in parts)
            {
                var partValues = part.Read(first, count);
                for (var row = 0; row < count; row++)
                {
                    var partRow = partValues.AsSpan(row * part.Columns, part.Columns);
                    partRow.CopyTo(values.AsSpan((row * columns) + firstColumn));
                }

                firstColumn += part.Columns;
            }

            return values;
        }

        return new Hdf5Rows(rows, columns, IsVector: false, parts.Any(part => part.IsOnDisk), ReadRows);
    }

    public Hdf5Rows Transposed() => InMemory(new Table<double>(Read(0, Rows), Rows, Columns).Transposed());

    /// <summary>Returns the given columns only.</summary>
    public Hdf5Rows Select(int[] columns)
    {
        if (columns.SequenceEqual(Enumerable.Range(0, Columns)))
        {
            return this;
        }

        double[] ReadRows(int first, int count) =>
            new Table<double>(Read(first, count), count, Columns).Take(count, columns);
        return this with { Columns = columns.Length, Read = ReadRows };
    }

    /// <summary>
    /// Applies a function to each value and its column number. A table in memory is changed in place, so only the
    /// result may be used afterwards.
    /// </summary>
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

        if (IsOnDisk)
        {
            return this with { Read = (first, count) => Apply(Read(first, count)) };
        }

        var changed = Apply(Read(0, Rows));
        return InMemory(new Table<double>(changed, Rows, Columns));
    }

    /// <summary>Returns the table as a stream, with one row for each time. Any further rows are ignored.</summary>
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
