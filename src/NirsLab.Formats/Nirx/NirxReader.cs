using NirsLab.Formats.Snirf;

namespace NirsLab.Formats.Nirx;

/// <summary>Reads a NIRx recording from its header, signal, probe and event files.</summary>
internal static class NirxReader
{
    private const int MaxWavelengths = 16;

    // The SNIRF copy is of the same recording if its end is within this many samples of ours.
    private const int MaxLengthDifferenceSamples = 2;

    private static readonly double[] UsualWavelengthsNm = [760, 850];

    public static Recording Read(NirxFiles files, ReadOptions options)
    {
        var header = new NirxHeader(files.HeaderPath);
        var notices = new List<string>();
        var rateHz = header.RateHz;
        var wavelengthsNm = Wavelengths(header, notices);
        WavelengthFile[] signals =
        [
            .. wavelengthsNm.Select((_, index) => new WavelengthFile(SignalPath(files, index + 1, notices))),
        ];
        if (signals.Any(signal => signal.ColumnCount != signals[0].ColumnCount))
        {
            throw new InputException(
                "Its wavelength files differ in their number of columns, or one is cut short. Copy the recording again."
            );
        }

        var probe = NirxProbe.Read(files, notices);
        var columns = NirxColumns.Choose(header, probe.Pairs, signals[0].ColumnCount, notices);
        var unit = header.IsAurora ? Units.Arbitrary : "V";
        Channel[] channels =
        [
            .. columns.SelectMany(column =>
                wavelengthsNm.Select(wavelengthNm => new Channel(new WavelengthKey(column.Pair, wavelengthNm), unit))
            ),
        ];
        var samples = Samples(signals, [.. columns.Select(column => column.Column)], rateHz, notices);
        var main = new RecordedStream(new StreamInfo("Intensity", StreamKind.Intensity, rateHz, channels), samples);
        if (StreamNotices.ChannelsWhere(main, double.IsNaN) is { } saturated)
        {
            notices.Add($"The instrument flagged saturation in {saturated}. Those samples are NaN.");
        }

        var events = NirxEvents.Read(files, header, notices);
        Marker[] markers = [.. events.Select(item => new Marker(item.Frame / rateHz, 0, item.Label))];
        var lateCount = markers.Count(marker => marker.OnsetSeconds > main.EndSeconds);
        if (lateCount > 0)
        {
            notices.Add($"Markers that start after the last sample were kept: {lateCount} of {markers.Length}.");
        }

        var montage = probe.ToMontage(main.Info.Pairs(), options, notices);
        return new Recording([main, .. ReadMotionSensors(files, main, notices)], montage, markers)
        {
            StartedUtc = NirxStart.Read(header, events, notices),
            Notices = notices,
        };
    }

    private static double[] Wavelengths(NirxHeader header, List<string> notices)
    {
        if (header.Text("Wavelengths") is not { } text)
        {
            notices.Add("The header names no wavelengths, so NIRx's 760 and 850 nm were assumed.");
            return UsualWavelengthsNm;
        }

        double[] wavelengthsNm =
        [
            .. NirxHeader.Fields(text).Select(field => FieldText.Number(field.TrimEnd(',')) ?? 0),
        ];
        if (
            wavelengthsNm.Length is not (> 0 and <= MaxWavelengths)
            || !wavelengthsNm.All(wavelengthNm => wavelengthNm > 0)
            || wavelengthsNm.Distinct().Count() != wavelengthsNm.Length
        )
        {
            throw new InputException("The wavelengths in its header are damaged. Copy the recording again.");
        }

        return wavelengthsNm;
    }

    private static string SignalPath(NirxFiles files, int number, List<string> notices)
    {
        if (files.Find($".wl{number}") is { } flagged)
        {
            return flagged;
        }

        notices.Add(
            $"There is no .wl{number} file, so .nosatflags_wl{number} was read, "
                + "in which saturated samples are not flagged."
        );
        if (files.Find($".nosatflags_wl{number}") is { } unflagged)
        {
            return unflagged;
        }

        throw new InputException(
            $"Its signal file (.wl{number}) is missing. Give the recording's whole folder, or a zip of it."
        );
    }

    private static SampleBlock Samples(WavelengthFile[] signals, int[] columns, double rateHz, List<string> notices)
    {
        var count = signals.Min(signal => signal.LineCount);
        var width = columns.Length * signals.Length;
        var values = new double[SampleFile.ValueCount(count, width)];
        foreach (var (index, signal) in signals.Index())
        {
            count = signal.Read(columns, values.AsSpan(index), signals.Length, count);
        }

        if (count == 0)
        {
            throw new InputException("It is cut short, or damaged, within its first sample. Copy the recording again.");
        }

        var longest = signals.Max(signal => signal.LineCount);
        if (longest > count)
        {
            notices.Add(
                $"The signal is cut short: of {longest} samples, "
                    + $"the first {count} are whole at every wavelength and were read."
            );
        }

        Array.Resize(ref values, count * width);
        return new SampleBlock([.. Enumerable.Range(0, count).Select(sample => sample / rateHz)], values, width);
    }

    /// <summary>
    /// Reads Aurora's motion sensors from the SNIRF file that it saves beside the others, which names them and gives
    /// their times.
    /// </summary>
    private static RecordedStream[] ReadMotionSensors(NirxFiles files, RecordedStream main, List<string> notices)
    {
        RecordedStream[] sensors = [];
        if (files.Exactly(".snirf") is { } path)
        {
            try
            {
                // The file is read as SNIRF directly. Detecting its format could choose NIRx again, and recurse
                // forever.
                RecordingFiles.RequireWithinLimit(path);
                var copy = SnirfReader.Read(path, new ReadOptions());
                sensors = [.. copy.Streams.Where(stream => stream.Info.Kind == StreamKind.Aux)];
                var differenceSeconds = Math.Abs(copy.Main.EndSeconds - main.EndSeconds);
                if (sensors.Length > 0 && differenceSeconds > MaxLengthDifferenceSamples / main.Info.RateHz)
                {
                    notices.Add("The .snirf file beside it is of another length, so its aux inputs were not read.");
                    sensors = [];
                }
            }
            catch (Exception exception)
                when (FileFailures.IsExpectedInReading(exception) && !FileFailures.IsDiskFault(exception))
            {
                notices.Add("The .snirf file beside it is broken, so any aux inputs in it were skipped.");
            }
        }

        if (sensors.Length == 0 && files.Find(".acc") is not null)
        {
            notices.Add(
                "The accelerometer's .acc file was not read. "
                    + "Motion sensors are read from the .snirf file that Aurora saves with the recording."
            );
        }

        return sensors;
    }
}
