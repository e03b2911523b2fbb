using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace NirsLab.Formats.Snirf;

/// <summary>
/// Holds all the code that reaches past PureHDF's public interface. PureHDF's version is pinned, and each use has a
/// test on a real file.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Members = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    /// <summary>
    /// Makes PureHDF read a group's own symbol table, and not the copy cached in its parent. That copy is stale in some
    /// Homer3 files, where members would silently go missing.
    /// </summary>
    public static void ForgetCachedSymbolTable(IH5Group group) =>
        typeof(NativeGroup).GetField("_scratchPad", Members)!.SetValue(group, null);

    /// <summary>Returns whether a member is a link to another file, or keeps its values in one.</summary>
    public static bool LiesInAnotherFile(IH5Object member, IH5Group parent)
    {
        if (member is NativeObject && !ReferenceEquals(Get(member, "Context"), Get(parent, "Context")))
        {
            return true;
        }

        if (member is not NativeDataset dataset)
        {
            return false;
        }

        var hasExternalFiles = Get(dataset, "InternalExternalFileList") is not null;
        return hasExternalFiles || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage;
    }

    /// <summary>
    /// Returns where a dataset's values lie, if they are in one piece and little-endian. PureHDF's own selections take
    /// a step for every row, which is slow for a single column.
    /// </summary>
    public static long? PlainAddress(IH5Dataset dataset)
    {
        if (
            dataset.Layout.Class != H5DataLayoutClass.Contiguous
            || Get(TypeDescription(dataset), "ByteOrder")!.ToString() != "LittleEndian"
        )
        {
            return null;
        }

        var layout = Get(dataset, "InternalDataLayout")!;
        var owner = layout.GetType().GetProperty("Properties", Members)?.GetValue(layout) ?? layout;
        return Get(owner, "Address") is ulong address and <= long.MaxValue ? (long)address : null;
    }

    /// <summary>
    /// Reads values in either byte order. SNIRF allows both, and PureHDF refuses the one that is not the machine's.
    /// </summary>
    public static T[] Read<T>(IH5Dataset dataset)
        where T : unmanaged
    {
        var description = TypeDescription(dataset);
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

    private static object TypeDescription(IH5Dataset dataset) => Get(Get(dataset, "InternalDataType")!, "BitField")!;

    private static object? Get(object owner, string property) =>
        owner.GetType().GetProperty(property, Members)!.GetValue(owner);
}
