using System.Globalization;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>
/// Turns a signal table into a recording. One pass takes the times and markers; the samples stay in the file.
/// </summary>
internal sealed class SignalTableReader
{
    private const double MaxRateHz = 1e7;

    // A cell of text takes far more memory than a number, so a block holds this many times fewer values.
    private const int TextCostFactor = 16;

    private static readonly string[] ClockFormats = [@"h\:mm\:ss\.FFFFFFF", @"h\:mm\:ss", @"m\:ss\.FFFFFFF", @"m\:ss"];

    private readonly SignalTable _table;
    private readonly TableMapping _mapping;
    private readonly List<TableChannels> _streams;
    private readonly TableNumbers _numbers;
    private readonly int _timeColumn;
    private readonly List<string> _notices = [];

    private SignalTableReader(SignalTable table, TableMapping mapping)
    {
        _table = table;
        _mapping = mapping;
        if (
            mapping.Columns.Count != table.Headings.Count
            || ColumnsOf(ColumnRole.TimeSeconds, ColumnRole.TimeMilliseconds).Count > 1
        )
        {
            throw new InputException(
                $"Say what each of its {table.Headings.Count} columns holds, with at most one as the time."
            );
        }

        _streams = TableChannels.Of(mapping, table.Headings);
        _timeColumn = ColumnsOf(ColumnRole.TimeSeconds, ColumnRole.TimeMilliseconds).SingleOrDefault(-1);
        int[] numeric = [_timeColumn, .. _streams.SelectMany(stream => stream.Columns).Select(column => column.Index)];
        _numbers = new TableNumbers(
            table.DataRows().SelectMany(row => numeric.Select(column => row[column])),
            table.Separator
        );
        if (_timeColumn < 0 && mapping.RateHz is not (> 0 and <= MaxRateHz))
        {
            throw new InputException(
                "It has no column headed \"time\". Give the sample rate, or say which column holds the time."
            );
        }
    }

    public static Recording Read(string path, ReadOptions options)
    {
        var table = SignalTable.Open(path);
        var mapping = options.Columns ?? (table.Preview().Guess with { RateHz = options.RateHz });
        var reader = new SignalTableReader(table, mapping);
        if (options.Columns is null)
        {
            reader.NoteGuesses();
        }

        if (table.IsLegacyEncoded)
        {
            reader._notices.Add(TextDecoding.LegacyNotice);
        }

        return reader.Read();
    }

    private List<int> ColumnsOf(params ColumnRole[] roles) =>
        [.. _mapping.Columns.Index().Where(column => roles.Contains(column.Item.Role)).Select(column => column.Index)];

    private void NoteGuesses()
    {
        var unclear = _table.Headings.Where(heading => ColumnGuess.Of(heading) is null).ToList();
        if (unclear.Count > 0)
        {
            _notices.Add(
                "The header does not say what these columns hold, so numbers were read as aux and text was skipped: "
                    + $"{StreamNotices.List(unclear)}."
            );
        }

        NoteIfNoUnit(ColumnRole.Intensity, "The optical columns have no unit, and were read as light intensity.");
        NoteIfNoUnit(
            ColumnRole.OpticalDensity,
            "The optical columns have no unit, and many values are negative, so they were read as optical density."
        );
        NoteIfNoUnit(ColumnRole.Hemoglobin, "The hemoglobin columns have no unit, so µM was assumed.");
        NoteIfNoUnit(ColumnRole.Eeg, "The EEG columns have no unit, so µV was assumed.");
    }

    private void NoteIfNoUnit(ColumnRole role, string notice)
    {
        if (_mapping.Columns.Any(column => column.Role == role && column.Unit.Length == 0))
        {
            _notices.Add(notice);
        }
    }

    private Recording Read()
    {
        var times = new List<double>();
        var markers = ColumnsOf(ColumnRole.Marker).Select(column => new MarkerColumn(column)).ToList();
        var minCells = 1 + Math.Max(_timeColumn, _streams.Max(stream => stream.Columns[^1].Index));
        TextRow? shortRow = null;
        foreach (var row in _table.DataRows())
        {
            if (shortRow is not null || row.Width > _table.Headings.Count)
            {
                // Only the last row may be short.
                var badRow = shortRow ?? row;
                throw new InputException(
                    $"Row {badRow.Number} has {badRow.Cells.Length} cells, but the header has {_table.Headings.Count}."
                );
            }

            if (row.Cells.Length < minCells)
            {
                shortRow = row;
                continue;
            }

            var previous = times.LastOrDefault(double.NegativeInfinity);
            times.Add(_timeColumn < 0 ? times.Count / _mapping.RateHz!.Value : TimeOf(row, previous));
            foreach (var column in markers)
            {
                column.Add(row, times.Count - 1);
            }

            if (!row.HasLineEnd)
            {
                _notices.Add(
                    $"The last row, {row.Number}, has no line end. "
                        + "If the file was cut off there, its last value may be cut too."
                );
            }
        }

        if (times.Count < 2 || times[^1] <= times[0])
        {
            throw new InputException("It has fewer than two samples at different times.");
        }

        if (shortRow is not null)
        {
            _notices.Add($"The last row, {shortRow.Number}, is cut short and was left out.");
        }

        var isInMilliseconds = _timeColumn >= 0 && _mapping.Columns[_timeColumn].Role == ColumnRole.TimeMilliseconds;
        var unitsPerSecond = isInMilliseconds ? TimeSpan.MillisecondsPerSecond : 1;
        var seconds = times.Select(time => (time - times[0]) / unitsPerSecond).ToArray();
        var rateHz = SampleTimes.RateHz(seconds);
        var streams = new List<RecordedStream>();
        foreach (var stream in _streams)
        {
            var info = new StreamInfo(stream.Name, stream.Kind, rateHz, stream.Channels());
            streams.Add(new RecordedStream(info, seconds, () => Blocks(stream, seconds)));
        }

        var events = markers
            .SelectMany(column => column.Markers(seconds, rateHz))
            .OrderBy(marker => marker.OnsetSeconds);
        return new Recording(streams, Montage.Empty, [.. events]) { Notices = _notices };
    }

    /// <summary>Returns the seconds in a clock time, or in a date and time, and NaN for anything else.</summary>
    private static double ParseClockTime(string cell)
    {
        var text = cell.Replace(',', '.');
        if (TimeSpan.TryParseExact(text, ClockFormats, CultureInfo.InvariantCulture, out var span))
        {
            return span.TotalSeconds;
        }

        var startsWithYear = cell is [_, _, _, _, '-', ..];
        if (
            startsWithYear
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
        )
        {
            return (date - DateTimeOffset.UnixEpoch).TotalSeconds;
        }

        return double.NaN;
    }

    private double TimeOf(TextRow row, double before)
    {
        var cell = row[_timeColumn];
        var heading = _table.Headings[_timeColumn];
        var time = cell.Contains(':') ? ParseClockTime(cell) : _numbers.Read(row, _timeColumn, heading);
        if (!double.IsFinite(time))
        {
            throw row.Problem(heading, $"\"{cell}\" is not a time.");
        }

        if (time < before)
        {
            throw row.Problem(heading, $"the time {cell} is earlier than the row before.");
        }

        return time;
    }

    private IEnumerable<SampleBlock> Blocks(TableChannels stream, double[] seconds)
    {
        var width = stream.Columns.Count;
        var first = 0;
        var rowsPerBlock = Math.Max(1, RecordedStream.ValuesPerBlock / TextCostFactor / _table.Headings.Count);
        foreach (var rows in _table.DataRows().Take(seconds.Length).Chunk(rowsPerBlock))
        {
            var values = new double[rows.Length * width];
            for (var index = 0; index < values.Length; index++)
            {
                var (column, _, factor) = stream.Columns[index % width];
                values[index] = _numbers.Read(rows[index / width], column, _table.Headings[column]) * factor;
            }

            yield return new SampleBlock(seconds[first..(first + rows.Length)], values, width);
            first += rows.Length;
        }
    }

    /// <summary>
    /// Collects a column's markers. Consecutive rows with one label are one marker, and an empty cell or 0 is none.
    /// </summary>
    private sealed class MarkerColumn(int column)
    {
        private readonly List<(string Label, int First, int Last)> _spans = [];

        public void Add(TextRow row, int sample)
        {
            var label = row[column];

            // A spreadsheet may write the code 3 as 3.0.
            if (
                TableNumbers.LooksNumeric(label)
                && label.Split('.', ',') is [var whole, var decimals]
                && decimals.All(digit => digit == '0')
            )
            {
                label = whole;
            }

            if (_spans is [.., var span] && span.Label == label && span.Last == sample - 1)
            {
                _spans[^1] = span with { Last = sample };
            }
            else if (!TableNumbers.IsMissing(label) && label != "0")
            {
                _spans.Add((label, sample, sample));
            }
        }

        public IEnumerable<Marker> Markers(double[] seconds, double rateHz)
        {
            foreach (var (label, first, last) in _spans)
            {
                var durationSeconds = last == first ? 0 : seconds[last] - seconds[first] + (1 / rateHz);
                yield return new Marker(seconds[first], durationSeconds, label);
            }
        }
    }
}
