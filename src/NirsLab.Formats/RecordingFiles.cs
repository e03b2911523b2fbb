using NirsLab.Formats.Archives;
using NirsLab.Formats.BrainVision;
using NirsLab.Formats.Edf;
using NirsLab.Formats.Homer;
using NirsLab.Formats.Nirx;
using NirsLab.Formats.Snirf;
using NirsLab.Formats.Tables;
using NirsLab.Formats.Xdf;

namespace NirsLab.Formats;

/// <summary>Reads and writes recordings. Every failure is an <see cref="InputException"/> that names the file but not its folder.</summary>
internal static class RecordingFiles
{
    /// <summary>The largest file that is read: 2 GB.</summary>
    public const long MostBytes = 2L << 30;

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

    public static Recording Read(string path, ReadOptions options)
    {
        try
        {
            var recording = Directory.Exists(path)
                ? RecordingFolder.Read(path, Formats, options)
                : Parse(path, options);
            if (options.LoadsMain)
            {
                _ = recording.Main.Samples;
            }

            return recording with
            {
                Notices = [.. recording.Notices.Distinct(), .. recording.Streams.SelectMany(StreamNotices.For)],
            };
        }
        catch (Exception exception)
        {
            // A parser that meets damaged bytes can fail in any way, and its own message may hold the path.
            var cause = exception switch
            {
                InputException => exception.Message,
                UnauthorizedAccessException => "Access to it is denied. Check its permissions.",
                OutOfMemoryException =>
                    "It is damaged, or too large for this computer's memory. Export a shorter part of it.",
                IOException and not EndOfStreamException =>
                    "It is damaged, or another program holds it. Close that program, or copy the file again.",
                _ => "It is damaged, or is stored in a way that NirsLab cannot decode. Copy or export it again.",
            };
            throw new InputException($"Cannot read {Quoted(path)}. {cause}", exception);
        }
    }

    /// <summary>The formats that a recording of these streams can be written in, each with its extension.</summary>
    public static IReadOnlyList<(string Name, string Extension)> WritableFor(IReadOnlyList<StreamInfo> streams) =>
        [.. Formats.Where(format => format.Fits(streams)).Select(format => (format.Name, format.Extension))];

    internal static IEnumerable<string> WritableExtensions =>
        Formats.Where(format => format.Writer is not null).Select(format => format.Extension);

    /// <summary>Makes a later <see cref="Write"/> to this path start faster, for a short process with a core to spare. It touches no file.</summary>
    public static void WarmUpWriter(string path) => FormatToWrite(path)?.WarmUpWriter();

    /// <summary>Writes in the format of the extension, and returns notices of what that could not hold. The file appears whole or not at all.</summary>
    public static IReadOnlyList<string> Write(Recording recording, string path)
    {
        try
        {
            var writer = FormatToWrite(path)?.Writer
                ?? throw new InputException($"End its name in {string.Join(" or ", WritableExtensions)}.");
            IReadOnlyList<string> notices = [];
            WriteThenRename(Path.GetFullPath(path), stream => notices = writer(recording, stream));
            return new FileInfo(path).Length > MostBytes
                ? [.. notices, "The file is larger than 2 GB, so NirsLab itself will not read it."]
                : notices;
        }
        catch (Exception exception)
        {
            // PureHDF wraps what the disk throws.
            var cause = exception.GetBaseException() switch
            {
                InputException refusal => refusal.Message,
                DirectoryNotFoundException => "Its folder does not exist. Create the folder, or choose another.",
                UnauthorizedAccessException => "Access is denied. Choose a folder that you may write to.",
                _ => "The disk may be full, or the name taken by a folder or an open file. Choose another place.",
            };
            throw new InputException($"Cannot write {Quoted(path)}. {cause}", exception);
        }
    }

    /// <summary>One file, without the notices and the wrapping of failures that <see cref="Read(string, ReadOptions)"/> adds.</summary>
    internal static Recording Parse(string path, ReadOptions options)
    {
        var format = FormatToRead(path);
        var recording = format.Read(path, options);
        return format.IsNamedFor(path)
            ? recording
            : recording with
            {
                Notices =
                [
                    $"The file's name does not end in {format.Extension}, but its content is {format.Name} and was read as such.",
                    .. recording.Notices,
                ],
            };
    }

    internal static void RequireWithinLimit(string path)
    {
        if (new FileInfo(path).Length > MostBytes)
        {
            throw new InputException(
                "It is larger than the 2 GB that NirsLab reads from one file. Export a shorter part of the recording."
            );
        }
    }

    private static RecordingFormat? FormatToWrite(string path) =>
        Formats.FirstOrDefault(format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private static RecordingFormat FormatToRead(string path)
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
        if (
            Formats
                .OrderByDescending(format => format.IsNamedFor(path))
                .FirstOrDefault(format => format.Recognizes(path)) is
            { } recognized
        )
        {
            return recognized;
        }

        var cause = Formats.FirstOrDefault(format => format.HasExtension(path)) is { } claimed
            ? $"It is not a {claimed.Name} file, despite its name."
            : "It is not a recording in a known format.";
        throw new InputException(
            $"{cause} Export the recording as {Extensions(Formats)} from the instrument's software."
        );
    }

    private static void WriteThenRename(string path, Action<Stream> write)
    {
        var partial = Path.Join(Path.GetDirectoryName(path), $".{Guid.NewGuid():N}.partial");
        var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static string Extensions(IEnumerable<RecordingFormat> formats) =>
        string.Join(" or ", formats.Select(format => format.Extension));

    private static string Quoted(string path) => $"\"{Path.GetFileName(Path.TrimEndingDirectorySeparator(path))}\"";
}
