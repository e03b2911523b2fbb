using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace NirsLab.Formats.Snirf;

/// <summary>All that reaches past PureHDF's public interface. Its version is pinned, and each use has a test on a real file.</summary>
internal static class PureHdfInternals
{
    private const BindingFlags Members = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    /// <summary>PureHDF trusts the table cached in a group's parent. In some Homer3 files it is stale, and members vanish silently.</summary>
    public static void ForgetCachedSymbolTable(IH5Group group) =>
        typeof(NativeGroup).GetField("_scratchPad", Members)!.SetValue(group, null);

    public static bool LiesInAnotherFile(IH5Object member, IH5Group parent) =>
        (member is NativeObject && !ReferenceEquals(Get(member, "Context"), Get(parent, "Context")))
        || (
            member is NativeDataset dataset
            && (
                Get(dataset, "InternalExternalFileList") is not null
                || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
            )
        );

    /// <summary>Where a dataset's values lie, if in one piece and little-endian. PureHDF's own selections take a step for every row, which is slow for a single column.</summary>
    public static long? PlainAddress(IH5Dataset dataset)
    {
        if (
            dataset.Layout.Class != H5DataLayoutClass.Contiguous
            || Get(Get(Get(dataset, "InternalDataType")!, "BitField")!, "ByteOrder")!.ToString() != "LittleEndian"
        )
        {
            return null;
        }

        var layout = Get(dataset, "InternalDataLayout")!;
        var owner = layout.GetType().GetProperty("Properties", Members)?.GetValue(layout) ?? layout;
        return Get(owner, "Address") is ulong address and <= long.MaxValue ? (long)address : null;
    }

    /// <summary>SNIRF allows either byte order, and PureHDF refuses the one that is not the machine's.</summary>
    public static T[] Read<T>(IH5Dataset dataset)
        where T : unmanaged
    {
        var description = Get(Get(dataset, "InternalDataType")!, "BitField")!;
        var byteOrder = description.GetType().GetProperty("ByteOrder", Members);
        if (byteOrder?.GetValue(description) is not { } stored || stored.ToString() != "BigEndian")
        {
            return dataset.Read<T[]>();
        }

        byteOrder.SetValue(description, Enum.Parse(byteOrder.PropertyType, "LittleEndian"));
        try
        {
            var values = dataset.Read<T[]>();
            for (var index = 0; index < values.Length; index++)
            {
                MemoryMarshal.AsBytes(values.AsSpan(index, 1)).Reverse();
            }

            return values;
        }
        finally
        {
            byteOrder.SetValue(description, stored);
        }
    }

    private static object? Get(object owner, string property) =>
        owner.GetType().GetProperty(property, Members)!.GetValue(owner);
}
