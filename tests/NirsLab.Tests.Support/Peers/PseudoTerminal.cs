using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace NirsLab.Tests.Support.Peers;

/// <summary>Plays the board's end of a real serial port.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWrite = 0x2;
    private const int NoControllingTerminal = 0x100;
    private const int NonBlocking = 0x800;

    // Without this, a process that another test starts would keep the port open after it is unplugged here.
    private const int CloseOnExec = 0x80000;

    private readonly FileStream _board;
    private readonly StringBuilder _heard = new();

    public PseudoTerminal()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("This test needs Linux's pseudo-terminals.");
        }

        var descriptor = posix_openpt(ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        var name = new byte[100];
        Assert.Equal(0, grantpt(descriptor));
        Assert.Equal(0, unlockpt(descriptor));
        Assert.Equal(0, ptsname_r(descriptor, name, name.Length));
        Port = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _board = new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
    }

    public string Port { get; }

    /// <summary>Returns all that the driver has sent.</summary>
    public string Received()
    {
        lock (_heard)
        {
            var buffer = new byte[256];
            IgnoreClosedPort(() =>
            {
                var count = _board.Read(buffer);
                _heard.Append(Encoding.Latin1.GetString(buffer, 0, count));
            });
            return _heard.ToString();
        }
    }

    public void Send(params byte[] bytes) => IgnoreClosedPort(() => _board.Write(bytes));

    public void Send(string text) => Send(Encoding.UTF8.GetBytes(text));

    public void Dispose() => _board.Dispose();

    private static void IgnoreClosedPort(Action use)
    {
        try
        {
            use();
        }
        catch (IOException)
        {
            // There is nothing to read, or nobody has the port open.
        }
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int descriptor);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern int ptsname_r(int descriptor, byte[] name, nint length);
}
