using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace NirsLab.Formats.Archives;

/// <summary>Unpacks an archive that is not trusted. Every entry is checked before the first is written.</summary>
internal static class ZipUnpacker
{
    private const long MaxTotalBytes = 2 * RecordingFiles.MaxBytes;
    private const int MaxDepth = 32;
    private const int MaxNameBytes = 255;
    private const int MaxQuotedLength = 120;

    // The upper half of an entry's external attributes is its Unix mode.
    private const int UnixModeShift = 16;
    private const int UnixTypeMask = 0xF000;
    private const int UnixFile = 0x8000;
    private const int UnixFolder = 0x4000;

    // The zip program gives this type to an entry that it read from standard input.
    private const int UnixPipe = 0x1000;

    /// <summary>Unpacks an archive into a folder. After a failure, nothing that it created is left.</summary>
    public static void Unpack(string zipPath, string folder)
    {
        var root = Path.GetFullPath(folder);
        var createdPaths = new Stack<string>();
        try
        {
            using var file = new ListingLimitedFile(zipPath);
            using var archive = CallZipLibrary(() => new ZipArchive(file, ZipArchiveMode.Read));
            var entries = CallZipLibrary(() => archive.Entries);
            var plan = Plan(entries, root);
            file.IsListed = true;

            CreateFolder(root, createdPaths);
            foreach (var (entry, path) in plan)
            {
                CreateFolder(Path.GetDirectoryName(path)!, createdPaths);
                if (Path.Exists(path))
                {
                    throw new InputException(
                        $"Its entry {Quoted(entry)} has the name of another file. Zip the recording again."
                    );
                }

                using var output = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
                createdPaths.Push(path);
                Copy(entry, output);
            }

            createdPaths.Clear();
        }
        finally
        {
            foreach (var path in createdPaths)
            {
                Delete(path);
            }
        }
    }

    private static T CallZipLibrary<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception exception) when (FileFailures.IsParserFailure(exception))
        {
            throw new InputException(
                "It is cut short, damaged, or packed by a method other than Deflate. Zip the recording again.",
                exception
            );
        }
    }

    /// <summary>Checks every entry, and returns those that are to be unpacked, each with its path.</summary>
    private static List<(ZipArchiveEntry Entry, string Path)> Plan(
        IReadOnlyList<ZipArchiveEntry> entries,
        string folder
    )
    {
        if (entries.Count > RecordingFolder.MaxEntries)
        {
            throw TooManyEntries();
        }

        var plan = new List<(ZipArchiveEntry, string)>();
        var totalBytes = 0L;
        foreach (var entry in entries)
        {
            // Some Windows programs write backslashes.
            var name = entry.FullName.Replace('\\', '/');
            var parts = name.Split('/').Where(part => part is not ("" or ".")).ToArray();
            if (FindFault(entry, name, parts) is { } fault)
            {
                throw new InputException(
                    $"Its entry {Quoted(entry)} {fault}. Zip the recording's own files again, with no password."
                );
            }

            totalBytes += entry.Length;
            if (totalBytes > MaxTotalBytes)
            {
                throw new InputException("It unpacks to more than 4 GB in all. Zip one recording only.");
            }

            var isFile = parts.Length > 0 && !name.EndsWith('/');
            if (isFile && !parts.Any(RecordingFolder.IsSystemFile))
            {
                var path = Path.Join([folder, .. parts.Select(FileNames.AvoidingDevices)]);
                plan.Add((entry, path));
            }
        }

        return plan;
    }

    /// <summary>Returns why an entry must not be unpacked, or null if it may be.</summary>
    private static string? FindFault(ZipArchiveEntry entry, string name, string[] parts)
    {
        var hasDriveLetter = name.Length > 1 && name[1] == ':';
        var isRooted = name.StartsWith('/') || hasDriveLetter;
        var leadsUp = parts.Any(part => part.Trim('.', ' ').Length == 0);
        if (isRooted || leadsUp)
        {
            return "would lie outside the archive's folder";
        }

        if (parts.Length > MaxDepth || !parts.All(IsFileName))
        {
            return "has a name that no file can have";
        }

        var unixType = (entry.ExternalAttributes >> UnixModeShift) & UnixTypeMask;
        if (unixType is not (0 or UnixFile or UnixFolder or UnixPipe))
        {
            return "is a link or a device, not a file";
        }

        if (entry.IsEncrypted)
        {
            return "is encrypted";
        }

        if (entry.Length is < 0 or > RecordingFiles.MaxBytes)
        {
            return "unpacks to more than the 2 GB that NirsLab reads";
        }

        return null;
    }

    private static bool IsFileName(string part) =>
        Encoding.UTF8.GetByteCount(part) <= MaxNameBytes
        && part.IndexOfAny(Path.GetInvalidFileNameChars()) < 0
        && !part.Any(char.IsControl);

    private static void CreateFolder(string path, Stack<string> createdPaths)
    {
        if (Directory.Exists(path))
        {
            return;
        }

        var parent = Path.GetDirectoryName(path) ?? throw new DirectoryNotFoundException();
        CreateFolder(parent, createdPaths);
        if (File.Exists(path))
        {
            throw new InputException("It has a file and a folder of the same name. Zip the recording again.");
        }

        var created = Directory.CreateDirectory(path);
        createdPaths.Push(created.FullName);
    }

    private static void Delete(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path);
        }
        else
        {
            File.Delete(path);
        }
    }

    // .NET stops reading at the declared size and tests no checksum, so a longer entry would be cut without an error.
    private static void Copy(ZipArchiveEntry entry, Stream output)
    {
        using var input = CallZipLibrary(entry.Open);
        int Inflate(byte[] buffer) => CallZipLibrary(() => input.Read(buffer));

        var remainingBytes = entry.Length;
        var checksum = new Crc32();
        foreach (var chunk in StreamChunks.Of(Inflate))
        {
            remainingBytes -= chunk.Length;
            if (remainingBytes < 0)
            {
                break;
            }

            checksum.Append(chunk.Span);
            output.Write(chunk.Span);
        }

        if (remainingBytes != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InputException(
                $"Its entry {Quoted(entry)} is damaged, or not of the size that it declares. Zip the recording again."
            );
        }
    }

    private static InputException TooManyEntries() =>
        new($"It has more than {RecordingFolder.MaxEntries} entries. Zip one recording only.");

    private static string Quoted(ZipArchiveEntry entry)
    {
        var printable = entry.FullName.Where(letter => !char.IsControl(letter)).Take(MaxQuotedLength);
        return $"\"{string.Concat(printable)}\"";
    }

    /// <summary>
    /// Limits the bytes that are read until the archive is listed. The runtime loads the whole list of entries before
    /// it can be counted, so a list of millions must be stopped by its size.
    /// </summary>
    private sealed class ListingLimitedFile(string path)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
    {
        private const long MaxBytesPerListedEntry = 1024;

        private long _remainingBytes = RecordingFolder.MaxEntries * MaxBytesPerListedEntry;

        public bool IsListed { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            if (IsListed)
            {
                return read;
            }

            _remainingBytes -= read;
            if (_remainingBytes < 0)
            {
                throw TooManyEntries();
            }

            return read;
        }
    }
}
