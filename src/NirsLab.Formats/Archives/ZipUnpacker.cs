using System.IO.Compression;

namespace NirsLab.Formats.Archives;

/// <summary>Unpacks an archive that nobody vouches for. Every entry is checked before the first is written.</summary>
internal static class ZipUnpacker
{
    private const long MostBytesInAll = 2 * RecordingFiles.MostBytes;
    private const int MostDepth = 32;
    private const int UnixTypeMask = 0xF000;
    private const int UnixFile = 0x8000;
    private const int UnixFolder = 0x4000;

    // What zip gives an entry that it read from standard input.
    private const int UnixPipe = 0x1000;

    public static void Unpack(string zipPath, string folder)
    {
        var made = new Stack<string>();
        try
        {
            using var file = new MeteredFile(zipPath);
            using var archive = new ZipArchive(file, ZipArchiveMode.Read);
            var plan = Plan(archive.Entries, Path.GetFullPath(folder));
            file.IsListed = true;
            MakeFolder(Path.GetFullPath(folder), made);
            foreach (var (entry, path) in plan)
            {
                MakeFolder(Path.GetDirectoryName(path)!, made);
                using var output = Path.Exists(path)
                    ? throw Clash(entry)
                    : new FileStream(path, FileMode.CreateNew, FileAccess.Write);
                made.Push(path);
                Copy(entry, output);
            }

            made.Clear();
        }
        catch (Exception exception)
            when (exception
                    is InvalidDataException
                        or EndOfStreamException
                        or NotSupportedException
                        or ArgumentOutOfRangeException
            )
        {
            throw new InputException(
                "It is cut short, damaged, or packed by a method other than Deflate. Zip the recording again.",
                exception
            );
        }
        finally
        {
            foreach (var path in made)
            {
                (Directory.Exists(path) ? new DirectoryInfo(path) : (FileSystemInfo)new FileInfo(path)).Delete();
            }
        }
    }

    private static List<(ZipArchiveEntry Entry, string Path)> Plan(
        IReadOnlyList<ZipArchiveEntry> entries,
        string folder
    )
    {
        if (entries.Count > RecordingFolder.MostEntries)
        {
            throw TooMany();
        }

        var plan = new List<(ZipArchiveEntry, string)>();
        var totalBytes = 0L;
        foreach (var entry in entries)
        {
            // Some Windows programs write backslashes.
            var name = entry.FullName.Replace('\\', '/');
            string[] parts = [.. name.Split('/').Where(part => part is not ("" or "."))];
            var fault = name switch
            {
                _ when name is ['/', ..] or [_, ':', ..] || parts.Any(part => part.Trim('.', ' ').Length == 0) =>
                    "would lie outside the archive's folder",
                _ when parts.Length > MostDepth || parts.Any(part => !IsFileName(part)) =>
                    "has a name that no file can have",
                _ when ((entry.ExternalAttributes >> 16) & UnixTypeMask)
                        is not (0 or UnixFile or UnixFolder or UnixPipe) => "is a link or a device, not a file",
                _ when entry.IsEncrypted => "is encrypted",
                _ when entry.Length is < 0 or > RecordingFiles.MostBytes =>
                    "unpacks to more than the 2 GB that NirsLab reads",
                _ => null,
            };
            if (fault is not null)
            {
                throw new InputException(
                    $"Its entry {Quoted(entry)} {fault}. Zip the recording's own files again, with no password."
                );
            }

            if ((totalBytes += entry.Length) > MostBytesInAll)
            {
                throw new InputException("It unpacks to more than 4 GB in all. Zip one recording only.");
            }

            if (parts.Length > 0 && !name.EndsWith('/') && !parts.Any(RecordingFolder.IsLitter))
            {
                plan.Add((entry, Path.Join([folder, .. parts.Select(FileNames.AvoidingDevices)])));
            }
        }

        return plan;
    }

    private static bool IsFileName(string part) =>
        System.Text.Encoding.UTF8.GetByteCount(part) <= 255
        && part.IndexOfAny(Path.GetInvalidFileNameChars()) < 0
        && !part.Any(char.IsControl);

    private static void MakeFolder(string path, Stack<string> made)
    {
        if (!Directory.Exists(path))
        {
            MakeFolder(Path.GetDirectoryName(path) ?? throw new DirectoryNotFoundException(), made);
            made.Push(
                File.Exists(path)
                    ? throw new InputException("It has a file and a folder of the same name. Zip the recording again.")
                    : Directory.CreateDirectory(path).FullName
            );
        }
    }

    // The runtime stops at the declared size and tests no checksum, so an entry that is really longer would pass for whole.
    private static void Copy(ZipArchiveEntry entry, Stream output)
    {
        using var input = entry.Open();
        var buffer = new byte[1 << 16];
        var left = entry.Length;
        var checksum = 0u;
        while (input.Read(buffer) is > 0 and var count && (left -= count) >= 0)
        {
            checksum = Crc32.Append(checksum, buffer.AsSpan(0, count));
            output.Write(buffer, 0, count);
        }

        if (left != 0 || checksum != entry.Crc32)
        {
            throw new InputException(
                $"Its entry {Quoted(entry)} is damaged, or not of the size that it declares. Zip the recording again."
            );
        }
    }

    private static InputException Clash(ZipArchiveEntry entry) =>
        new($"Its entry {Quoted(entry)} has the name of another file. Zip the recording again.");

    private static InputException TooMany() =>
        new($"It has more than {RecordingFolder.MostEntries} entries. Zip one recording only.");

    private static string Quoted(ZipArchiveEntry entry) =>
        $"\"{string.Concat(entry.FullName.Where(letter => !char.IsControl(letter)).Take(120))}\"";

    /// <summary>The runtime loads the whole list of entries before it can be counted, so a list of millions is stopped by its bytes.</summary>
    private sealed class MeteredFile(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
    {
        private long _leftBytes = RecordingFolder.MostEntries * 1024L;

        public bool IsListed { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            if (!IsListed && (_leftBytes -= read) < 0)
            {
                throw TooMany();
            }

            return read;
        }
    }
}
