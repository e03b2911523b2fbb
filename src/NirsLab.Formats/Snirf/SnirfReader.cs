using System.Globalization;
using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>Reads the first recording in a SNIRF file.</summary>
internal static class SnirfReader
{
    public static Recording Read(string path, ReadOptions options)
    {
        try
        {
            return ReadFile(path, options);
        }
        catch (Hdf5Exception failure)
        {
            throw FileFailures.Undecodable(failure.InnerException!);
        }
    }

    private static Recording ReadFile(string path, ReadOptions options)
    {
        using var stream = File.OpenRead(path);
        if (Hdf5Superblock.DeclaredLength(stream) is { } declared && declared > (ulong)stream.Length)
        {
            throw new InputException(
                $"It is cut short: {stream.Length} of at least {declared} bytes are there. Copy or export it again."
            );
        }

        // After a user block, addresses do not count from the file's start.
        var mayStayOnDisk = stream.Length >= Hdf5FileInfo.MinLazyBytes && Hdf5Superblock.ComesFirst(stream);
        var fileInfo = new Hdf5FileInfo(
            Path.GetFullPath(path),
            stream.Length,
            File.GetLastWriteTimeUtc(stream.SafeFileHandle),
            mayStayOnDisk
        );

        // Without a BufferedStream, PureHDF makes a system call for every few bytes.
        stream.Position = 0;
        using var file = Hdf5Exception.Guard(() => H5File.Open(new BufferedStream(stream)));
        var root = new Hdf5Group(file, fileInfo);
        var entries = root.Indexed("nirs");
        if (entries.Count == 0)
        {
            throw new InputException(
                "It is an HDF5 file, but not SNIRF: it has no /nirs group. Export the recording as SNIRF."
            );
        }

        var notices = new List<string>();
        if (entries.Count > 1)
        {
            notices.Add($"The file holds {entries.Count} recordings, and only the first, /{entries[0]}, was read.");
        }

        var context = new SnirfContext(root.Group(entries[0])!, notices);
        return ReadRecording(context, options);
    }

    private static Recording ReadRecording(SnirfContext context, ReadOptions options)
    {
        var streamsTag = StreamsTag.Read(context);
        var blocks = DataBlockReader.ReadAll(context);
        var optical = DataBlockJoiner.Join(blocks, streamsTag?.Optical, context.Notices);
        var aux = new AuxReader(context, optical[0]).Read(streamsTag?.Others);
        RecordedStream[] streams = [.. optical, .. aux];
        var originSeconds = optical[0].TimesSeconds[0];

        // The times are shifted in place, since a stream that stays on disk takes its blocks' times from this array.
        // Streams may share an array, which must be shifted only once.
        foreach (var times in streams.Select(stream => stream.TimesSeconds).Distinct())
        {
            for (var sample = 0; sample < times.Length; sample++)
            {
                times[sample] -= originSeconds;
            }
        }

        var pairs = optical.SelectMany(stream => stream.Info.Pairs()).Distinct().ToList();
        var montage = ProbeReader.Read(context, pairs, options) with { Electrodes = streamsTag?.Electrodes ?? [] };
        var markers = StimulusReader.Read(context, originSeconds, streams[0].EndSeconds);
        var startedUtc = ReadStart(context, originSeconds);
        return new Recording(streams, montage, markers) { Notices = context.Notices, StartedUtc = startedUtc };
    }

    private static DateTime? ReadStart(SnirfContext context, double originSeconds)
    {
        var date = context.Tag("MeasurementDate");
        var time = context.Tag("MeasurementTime");
        static bool IsUnknown(string? text) => text?.ToLowerInvariant() is null or "" or "unknown";
        if (IsUnknown(date) || IsUnknown(time))
        {
            return null;
        }

        // Only ISO 8601 is read, since any other order of day and month would be a guess.
        var isIsoDate = DateOnly.TryParseExact(
            date,
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out _
        );
        var isDateTime = DateTime.TryParse(
            $"{date}T{time}",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out var start
        );
        if (!isIsoDate || !isDateTime || !StartTimes.IsPlausibleYear(start.Year))
        {
            context.Notices.Add("The measurement date or time is not a valid ISO 8601 one and was skipped.");
            return null;
        }

        if (start.Kind != DateTimeKind.Utc)
        {
            context.Notices.Add("The measurement time has no time zone, so UTC was assumed.");
        }

        // Times beyond a day count from some epoch, not from the measurement's start.
        var offsetSeconds = Math.Abs(originSeconds) < TimeSpan.SecondsPerDay ? originSeconds : 0;
        return DateTime.SpecifyKind(start, DateTimeKind.Utc).AddSeconds(offsetSeconds);
    }
}
