using System.Globalization;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>Turns a signal table into a recording. One pass takes the times and markers; the samples stay in the file.</summary>
internal sealed class SignalTableReader
{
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
        int[] numeric = [_timeColumn, .. _streams.SelectMany(stream => stream.Columns).Select(column => column.Column)];
        _numbers = new TableNumbers(
            table.DataRows().SelectMany(row => numeric.Select(column => row[column])),
            table.Separator
        );
        if (_timeColumn < 0 && mapping.RateHz is not (> 0 and <= 1e7))
        {
            throw new InputException(
                "It has no column headed \"time\". Give the sample rate, or say which column holds the time."
            );
        }
    }

    public static Recording Read(string path, ReadOptions options)
    {
        var table = SignalTable.Open(path);
        var reader = new SignalTableReader(
            table,
            options.Columns ?? table.Preview().Guess with { RateHz = options.RateHz }
        );
        reader.NoteAssumptions(wasMapped: options.Columns is not null);
        return reader.Read();
    }

    private List<int> ColumnsOf(params ColumnRole[] roles) =>
        [.. _mapping.Columns.Index().Where(column => roles.Contains(column.Item.Role)).Select(column => column.Index)];

    private void NoteAssumptions(bool wasMapped)
    {
        var unclear = _table.Headings.Where(heading => ColumnGuess.Of(heading) is null).ToList();
        (bool Applies, string Text)[] assumptions =
        [
            (
                unclear.Count > 0,
                $"The header does not say what these columns hold, so numbers were read as aux and text was skipped: {StreamNotices.List(unclear)}."
            ),
            (HasNoUnit(ColumnRole.Intensity), "The optical columns have no unit, and were read as light intensity."),
            (
                HasNoUnit(ColumnRole.OpticalDensity),
                "The optical columns have no unit, and many values are negative, so they were read as optical density."
            ),
            (HasNoUnit(ColumnRole.Hemoglobin), "The hemoglobin columns have no unit, so µM was assumed."),
            (HasNoUnit(ColumnRole.Eeg), "The EEG columns have no unit, so µV was assumed."),
        ];
        _notices.AddRange(
            assumptions.Where(assumption => assumption.Applies && !wasMapped).Select(assumption => assumption.Text)
        );
        if (_table.IsLegacyEncoded)
        {
            _notices.Add(TextDecoding.LegacyNotice);
        }

        bool HasNoUnit(ColumnRole role) =>
            _mapping.Columns.Any(column => column.Role == role && column.Unit.Length == 0);
    }

    private Recording Read()
    {
        var times = new List<double>();
        var markers = ColumnsOf(ColumnRole.Marker).Select(column => new MarkerColumn(column)).ToList();
        var needed = 1 + Math.Max(_timeColumn, _streams.Max(stream => stream.Columns[^1].Column));
        TextRow? cut = null;
        foreach (var row in _table.DataRows())
        {
            if (cut is not null || row.Width > _table.Headings.Count)
            {
                throw new InputException(
                    $"Row {(cut ?? row).Number} has {(cut ?? row).Cells.Length} cells, but the header has {_table.Headings.Count}."
                );
            }

            if (row.Cells.Length < needed)
            {
                cut = row;
                continue;
            }

            times.Add(
                _timeColumn < 0
                    ? times.Count / _mapping.RateHz!.Value
                    : TimeOf(row, times is [.., var before] ? before : double.NegativeInfinity)
            );
            markers.ForEach(column => column.Add(row, times.Count - 1));
            if (!row.HasLineEnd)
            {
                _notices.Add(
                    $"The last row, {row.Number}, has no line end. If the file was cut off there, its last value may be cut too."
                );
            }
        }

        if (times.Count < 2 || times[^1] <= times[0])
        {
            throw new InputException("It has fewer than two samples at different times.");
        }

        if (cut is not null)
        {
            _notices.Add($"The last row, {cut.Number}, is cut short and was left out.");
        }

        var perSecond =
            _timeColumn >= 0 && _mapping.Columns[_timeColumn].Role == ColumnRole.TimeMilliseconds ? 1000 : 1;
        double[] seconds = [.. times.Select(time => (time - times[0]) / perSecond)];
        var rateHz = SampleTimes.RateHz(seconds);
        return new Recording(
            [
                .. _streams.Select(stream => new RecordedStream(
                    new StreamInfo(
                        stream.Name,
                        stream.Kind,
                        rateHz,
                        [.. stream.Columns.Select(column => column.Channel)]
                    ),
                    seconds,
                    () => Blocks(stream, seconds)
                )),
            ],
            Montage.Empty,
            [.. markers.SelectMany(column => column.Markers(seconds, rateHz)).OrderBy(marker => marker.OnsetSeconds)]
        )
        {
            Notices = _notices,
        };
    }

    private double TimeOf(TextRow row, double before)
    {
        var cell = row[_timeColumn];
        var heading = _table.Headings[_timeColumn];
        var clockTime = cell.Contains(':') ? cell.Replace(',', '.') : null;
        var time =
            clockTime is null ? _numbers.Read(row, _timeColumn, heading)
            : TimeSpan.TryParseExact(
                clockTime,
                [@"h\:mm\:ss\.FFFFFFF", @"h\:mm\:ss", @"m\:ss\.FFFFFFF", @"m\:ss"],
                CultureInfo.InvariantCulture,
                out var span
            )
                ? span.TotalSeconds
            : cell is [_, _, _, _, '-', ..]
            && DateTimeOffset.TryParse(
                clockTime,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var moment
            )
                ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;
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
        foreach (
            var rows in _table
                .DataRows()
                .Take(seconds.Length)
                .Chunk(Math.Max(1, RecordedStream.ValuesPerBlock / 16 / _table.Headings.Count))
        )
        {
            var values = new double[rows.Length * width];
            for (var index = 0; index < values.Length; index++)
            {
                var (column, _, factor) = stream.Columns[index % width];
                values[index] = _numbers.Read(rows[index / width], column, _table.Headings[column]) * factor;
            }

            yield return new SampleBlock(seconds[first..(first += rows.Length)], values, width);
        }
    }

    /// <summary>A run of one label is one marker. An empty cell or 0 is none.</summary>
    private sealed class MarkerColumn(int column)
    {
        private readonly List<(string Label, int First, int Last)> _runs = [];

        public void Add(TextRow row, int sample)
        {
            var label =
                TableNumbers.LooksNumeric(row[column])
                && row[column].Split('.', ',') is [var whole, var decimals]
                && decimals.All(digit => digit == '0')
                    ? whole
                    : row[column];
            if (_runs is [.., var run] && run.Label == label && run.Last == sample - 1)
            {
                _runs[^1] = run with { Last = sample };
            }
            else if (!TableNumbers.IsMissing(label) && label != "0")
            {
                _runs.Add((label, sample, sample));
            }
        }

        public IEnumerable<Marker> Markers(double[] seconds, double rateHz) =>
            _runs.Select(run => new Marker(
                seconds[run.First],
                run.Last == run.First ? 0 : seconds[run.Last] - seconds[run.First] + (1 / rateHz),
                run.Label
            ));
    }
}
