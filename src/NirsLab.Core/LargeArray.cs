using System.Runtime.InteropServices;

namespace NirsLab.Core;

/// <summary>Allocates room for a whole recording's values.</summary>
public static class LargeArray
{
    private const nint HugePageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>Returns an array with arbitrary contents, so the caller must write every value.</summary>
    public static double[] ToFill(int count)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        if (OperatingSystem.IsLinux() && count >= 2 * HugePageBytes / sizeof(double))
        {
            // Linux is asked for huge pages, since faulting memory in 4 kB at a time takes longer than most stages do.
            // The request is only advice, so a refusal, or a later move of the array, does no harm.
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(values, 0);

            // The range is rounded inwards to whole huge pages.
            var from = (start + HugePageBytes - 1) & -HugePageBytes;
            var to = (start + ((nint)count * sizeof(double))) & -HugePageBytes;
            _ = Advise(from, to - from, AdviseHugePages);
        }

        return values;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
