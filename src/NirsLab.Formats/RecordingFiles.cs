using NirsLab.Formats.Archives;
using NirsLab.Formats.BrainVision;
using NirsLab.Formats.Edf;
using NirsLab.Formats.Homer;
using NirsLab.Formats.Nirx;
using NirsLab.Formats.Snirf;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Xdf;

namespace NirsLab.Formats;

/// <summary>
/// Reads and writes recordings in any registered format. A file or place that cannot be used gives an
/// <see cref="InputException"/>, and a full or failing disk a <see cref="DiskException"/>. Both name the file but not
/// its folder.
/// </summary>
public static class RecordingFiles
{
    /// <summary>Files of up to 2 GB are read.</summary>
    public const long MaxBytes = 2L << 30;

    private const int MaxUnnamedCandidates = 10;

    /// <summary>Gets every format. A new format is registered by a line here.</summary>
    internal static IReadOnlyList<RecordingFormat> Formats { get; } =
    [
        new SnirfFormat(),
        new EdfFormat(),
        new BdfFormat(),
        new BrainVisionFormat(),
        new XdfFormat(),
        new TableFormat(),
        new HomerFormat(),
        new NirxFormat(),
        new ZipFormat(),
    ];

    /// <summary>Reads a file, or a folder that holds one recording.</summary>
    public static Recording Read(string path) => Read(path, new ReadOptions());

    /// <summary>Reads a file or a folder, with options that override what the file says.</summary>
    public static Recording Read(string path, ReadOptions options) => Read(path, options, Formats);

    /// <summary>Reads a file or a folder that is in one of the given formats.</summary>
    internal static Recording Read(string path, ReadOptions options, IReadOnlyList<RecordingFormat> formats)
    {
        try
        {
            var recording = Directory.Exists(path)
                ? RecordingFolder.Read(path, formats, options)
                : Parse(path, options, formats);
            if (options.LoadsMain)
            {
                // The stream keeps its samples once they have been asked for.
                _ = recording.Main.Samples;
            }

            var sampleNotices = recording.Streams.SelectMany(StreamNotices.For);
            return recording with { Notices = [.. recording.Notices.Distinct(), .. sampleNotices] };
        }
        catch (Exception exception) when (FileFailures.IsExpectedInReading(exception))
        {
            throw FileFailures.CannotRead(path, exception);
        }
    }

    /// <summary>
    /// Picks one path for each recording, by file name, and keeps their order. If no name is recognised it returns the
    /// first few paths, so that their content can decide.
    /// </summary>
    public static List<string> RecordingsAmong(IReadOnlyList<string> paths)
    {
        var foldersWithSideTables = paths
            .Where(path => FormatOfMainFile(path) is { HasTablesBeside: true })
            .Select(Path.GetDirectoryName)
            .ToHashSet();

        var recordings = new List<string>();
        foreach (var path in paths)
        {
            if (FormatOfMainFile(path) is not { } format)
            {
                continue;
            }

            var isSideTable = format.IsTable && foldersWithSideTables.Contains(Path.GetDirectoryName(path));
            if (!isSideTable)
            {
                recordings.Add(path);
            }
        }

        return recordings.Count > 0 ? recordings : [.. paths.Take(MaxUnnamedCandidates)];
    }

    /// <summary>Returns the formats that a recording of these streams can be written in.</summary>
    public static IReadOnlyList<RecordingFormat> WritableFor(IReadOnlyList<StreamInfo> streams) =>
        [.. Formats.Where(format => format.CanWrite(streams))];

    /// <summary>Gets the extension of each format that has a writer.</summary>
    public static IEnumerable<string> WritableExtensions =>
        Formats.Where(format => format.Writer is not null).Select(format => format.Extension);

    /// <summary>
    /// Compiles the writer for this path's format, so that a later <see cref="Write"/> starts faster. A short-lived
    /// process can do this on an idle core. No file is touched.
    /// </summary>
    public static void WarmUpWriter(string path) => FormatToWrite(path)?.WarmUpWriter();

    /// <summary>
    /// Writes a recording in the format of the path's extension, and returns notices of what the format could not hold.
    /// The file appears whole or not at all.
    /// </summary>
    public static IReadOnlyList<string> Write(Recording recording, string path)
    {
        try
        {
            var writer = FormatToWrite(path)?.Writer
                ?? throw new InputException($"End its name in {string.Join(" or ", WritableExtensions)}.");
            if (path.Contains('\0'))
            {
                throw new InputException("No file can have that name. Choose another.");
            }

            var notices = WriteThenRename(Path.GetFullPath(path), stream => writer(recording, stream));
            if (recording.MissingSignal is not null)
            {
                notices = [recording.MissingSignal, .. notices];
            }

            if (new FileInfo(path).Length > MaxBytes)
            {
                return [.. notices, "The file is larger than 2 GB, so NirsLab itself will not read it."];
            }

            return notices;
        }
        catch (Exception exception) when (FileFailures.IsExpectedInWriting(exception))
        {
            throw FileFailures.CannotWrite(path, exception);
        }
    }

    /// <summary>
    /// Reads one file. Unlike <c>Read</c>, it adds no notices about the samples, and does not name the file in errors.
    /// </summary>
    internal static Recording Parse(string path, ReadOptions options, IReadOnlyList<RecordingFormat> formats)
    {
        var format = FormatToRead(path, formats);
        var recording = format.Read(path, options);
        if (format.IsNamedFor(path))
        {
            return recording;
        }

        var misnamed =
            $"The file's name does not end in {format.Extension}, "
            + $"but its content is {format.Name} and was read as such.";
        return recording with { Notices = [misnamed, .. recording.Notices] };
    }

    /// <summary>Refuses a file of more than <see cref="MaxBytes"/>.</summary>
    internal static void RequireWithinLimit(string path)
    {
        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException(
                "It is larger than the 2 GB that NirsLab reads from one file. Export a shorter part of the recording."
            );
        }
    }

    private static RecordingFormat? FormatOfMainFile(string path) =>
        Formats.FirstOrDefault(format => format.HasMainExtension(path));

    private static RecordingFormat? FormatToWrite(string path) =>
        Formats.FirstOrDefault(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static RecordingFormat FormatToRead(string path, IReadOnlyList<RecordingFormat> formats)
    {
        if (!Path.Exists(path))
        {
            throw new InputException("It does not exist. Check the name and the folder.");
        }

        if (new FileInfo(path).Length == 0)
        {
            throw new InputException("It is empty. Copy or export it again.");
        }

        RequireWithinLimit(path);

        // The content decides, and the extension only settles a tie.
        var namedFirst = formats.OrderByDescending(format => format.IsNamedFor(path));
        var recognized = namedFirst.FirstOrDefault(format => format.Recognizes(path));
        if (recognized is not null)
        {
            return recognized;
        }

        var claimed = formats.FirstOrDefault(format => format.HasExtension(path));
        var cause = claimed is null
            ? "It is not a recording in a known format."
            : $"It is not a {claimed.Name} file, despite its name.";
        var extensions = string.Join(" or ", formats.Select(format => format.Extension));
        throw new InputException($"{cause} Export the recording as {extensions} from the instrument's software.");
    }

    private static IReadOnlyList<string> WriteThenRename(string path, Func<Stream, IReadOnlyList<string>> write)
    {
        var partialPath = Path.Join(Path.GetDirectoryName(path), $".{Guid.NewGuid():N}.partial");
        var stream = new FileStream(partialPath, FileMode.CreateNew, FileAccess.ReadWrite);
        try
        {
            IReadOnlyList<string> notices;
            using (stream)
            {
                notices = write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partialPath, path, overwrite: true);
            return notices;
        }
        finally
        {
            File.Delete(partialPath);
        }
    }
}
