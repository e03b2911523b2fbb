using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// Notes how long a session has run, in a small file beside its own. It is overwritten in place, which a full disk
/// still allows. So after a crash it tells how much was never stored.
/// </summary>
internal sealed class RunningTimeFile : IDisposable
{
    public const string Extension = ".clock";

    // The file is one byte of version, and then the seconds as a little-endian float64.
    private const byte FormatVersion = 1;
    private const int Length = 1 + sizeof(double);

    private readonly SafeFileHandle _file;

    public RunningTimeFile(string sessionPath)
    {
        const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
        _file = File.OpenHandle(PathFor(sessionPath), FileMode.Create, FileAccess.Write, Shared);
        Write(0);
    }

    /// <summary>Returns the seconds that were last noted for a session, or 0 if none were.</summary>
    public static double Read(string sessionPath)
    {
        var path = PathFor(sessionPath);
        if (!File.Exists(path))
        {
            return 0;
        }

        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            Span<byte> content = stackalloc byte[Length];
            var isWhole = RandomAccess.Read(file, content, 0) == Length && content[0] == FormatVersion;
            var seconds = BinaryPrimitives.ReadDoubleLittleEndian(content[1..]);
            return isWhole && double.IsFinite(seconds) ? seconds : 0;
        }
        catch (FileNotFoundException)
        {
            // The session has just ended, and its own file now has the time.
            return 0;
        }
    }

    public static void Delete(string sessionPath) => File.Delete(PathFor(sessionPath));

    public void Write(double seconds)
    {
        Span<byte> content = stackalloc byte[Length];
        content[0] = FormatVersion;
        BinaryPrimitives.WriteDoubleLittleEndian(content[1..], seconds);
        try
        {
            RandomAccess.Write(_file, content, 0);
        }
        catch (IOException)
        {
            // The samples fail too then, and theirs is the alarm.
        }
    }

    public void Dispose() => _file.Dispose();

    private static string PathFor(string sessionPath) => Path.ChangeExtension(sessionPath, Extension);
}
