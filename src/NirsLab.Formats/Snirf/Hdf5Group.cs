using System.Globalization;
using System.Numerics;
using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>
/// Reads a group's datasets in the same way whichever type and shape their writer chose. Absent and empty datasets are
/// null.
/// </summary>
internal sealed class Hdf5Group
{
    // Deflate cannot shrink data by more than this, which includes a margin.
    private const int MaxCompressionRatio = 1100;

    private readonly Dictionary<string, IH5Object> _members;
    private readonly Hdf5FileInfo _file;

    public Hdf5Group(IH5Group group, Hdf5FileInfo file)
    {
        _file = file;
        Name = group.Name;
        _members = Hdf5Exception.Guard(() => ListMembers(group));
    }

    public string Name { get; }

    public Hdf5Group? Group(string name) =>
        _members.GetValueOrDefault(name) is IH5Group group ? new Hdf5Group(group, _file) : null;

    /// <summary>
    /// Returns the names of groups such as <c>stim</c>, <c>stim1</c> and <c>stim02</c>, in order of number.
    /// </summary>
    public IReadOnlyList<string> Indexed(string prefix)
    {
        bool IsIndexed(string name) =>
            name.StartsWith(prefix, StringComparison.Ordinal) && name[prefix.Length..].All(char.IsAsciiDigit);
        BigInteger NumberOf(string name) => BigInteger.Parse("0" + name[prefix.Length..], CultureInfo.InvariantCulture);

        var groupNames = _members.Keys.Where(name => _members[name] is IH5Group);
        return [.. groupNames.Where(IsIndexed).OrderBy(NumberOf).ThenBy(name => name.Length)];
    }

    public Table<double>? Numbers(string name) => Dataset(name)?.ReadNumbers();

    /// <summary>
    /// Returns a signal, which stays on disk if it is plain floats. Compressed chunks may span whole columns, so
    /// reading them by rows would unpack each many times.
    /// </summary>
    public Hdf5Rows? Signal(string name)
    {
        if (Dataset(name) is not { } dataset)
        {
            return null;
        }

        if (_file.MayStayOnDisk && dataset.PlainFloatsAddress() is { } address)
        {
            var endAddress = address + (dataset.Count * dataset.ValueBytes);
            if (endAddress <= _file.Length)
            {
                var columns = (int)(dataset.Count / dataset.Rows);
                return Hdf5Rows.OnDisk(
                    _file,
                    address,
                    dataset.ValueBytes,
                    dataset.Rows,
                    columns,
                    isVector: dataset.Rank < 2
                );
            }
        }

        return Hdf5Rows.InMemory(dataset.ReadNumbers());
    }

    public double? Number(string name) => Numbers(name)?.Values[0];

    public Table<string>? Texts(string name) => Dataset(name)?.ReadTexts();

    /// <summary>Reads one string, which early writers stored as an array of single characters.</summary>
    public string? Text(string name)
    {
        if (Texts(name)?.Values is not { } texts)
        {
            return null;
        }

        return texts.All(text => text.Length <= 1) ? string.Concat(texts) : texts[0];
    }

    private static Dictionary<string, IH5Object> ListMembers(IH5Group group)
    {
        PureHdfInternals.ForgetCachedSymbolTable(group);

        // HDF5 can point into other files, and an upload must not bring in what lies on the server.
        var members = group.Children().Where(member => !PureHdfInternals.LiesInAnotherFile(member, group));
        return members.ToDictionary(member => member.Name);
    }

    private Hdf5Dataset? Dataset(string name)
    {
        if (_members.GetValueOrDefault(name) is not IH5Dataset member)
        {
            return null;
        }

        var dataset = new Hdf5Dataset(member, $"{Name}/{name}");
        if (dataset.Count is 0)
        {
            return null;
        }

        var claimedBytes = dataset.Count * Math.Max(1, dataset.ValueBytes);
        var possibleBytes = dataset.IsChunked ? _file.Length * MaxCompressionRatio : _file.Length;
        if (double.IsNaN(claimedBytes) || claimedBytes > possibleBytes)
        {
            throw new InputException(
                $"It is damaged: {Name}/{name} claims more data than the file can hold. Copy or export it again."
            );
        }

        return dataset;
    }
}
