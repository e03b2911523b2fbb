using System.Globalization;
using System.Numerics;
using PureHDF;

namespace NirsLab.Formats.Snirf;

/// <summary>A group whose datasets read the same whichever type and shape their writer chose. Absent and empty datasets are null.</summary>
internal sealed class Hdf5Group
{
    // The most that Deflate can shrink data, with a margin.
    private const int GreatestCompression = 1100;

    private readonly Dictionary<string, IH5Object> _members;
    private readonly Hdf5Source _source;

    public Hdf5Group(IH5Group group, Hdf5Source source)
    {
        _source = source;
        PureHdfInternals.ForgetCachedSymbolTable(group);
        Name = group.Name;

        // HDF5 can point into other files, and an upload must not bring in what lies on the server.
        _members = group
            .Children()
            .Where(member => !PureHdfInternals.LiesInAnotherFile(member, group))
            .ToDictionary(member => member.Name);
    }

    public string Name { get; }

    public Hdf5Group? Group(string name) =>
        _members.GetValueOrDefault(name) is IH5Group group ? new Hdf5Group(group, _source) : null;

    /// <summary>The names of groups such as <c>stim</c>, <c>stim1</c> and <c>stim02</c>, in order of number.</summary>
    public IReadOnlyList<string> Indexed(string prefix) =>
        [
            .. _members
                .Where(member => member.Value is IH5Group && member.Key.StartsWith(prefix, StringComparison.Ordinal))
                .Select(member => member.Key)
                .Where(name => name[prefix.Length..].All(char.IsAsciiDigit))
                .OrderBy(name => BigInteger.Parse("0" + name[prefix.Length..], CultureInfo.InvariantCulture))
                .ThenBy(name => name.Length),
        ];

    public Table<double>? Numbers(string name) =>
        Dataset(name) is { } dataset ? Shaped(dataset, ReadNumbers(dataset)) : null;

    /// <summary>Stays on disk if it is plain floats. Compressed chunks may span whole columns, so reading those by rows would unpack each many times.</summary>
    public Hdf5Rows? Signal(string name)
    {
        if (
            _source.MayStayOnDisk
            && Stored(name)
                is { Space.Rank: 1 or 2, Type: { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } } dataset
            && PureHdfInternals.PlainAddress(dataset) is { } address
            && address + (Count(dataset) * dataset.Type.Size) <= _source.Length
        )
        {
            var rows = (int)dataset.Space.Dimensions[0];
            return Hdf5Rows.OnDisk(
                _source,
                address,
                dataset.Type.Size,
                rows,
                (int)(Count(dataset) / rows),
                isVector: dataset.Space.Rank < 2
            );
        }

        return Numbers(name) is { } table ? Hdf5Rows.InMemory(table) : null;
    }

    public double? Number(string name) => Numbers(name)?.Values[0];

    public Table<string>? Texts(string name) =>
        Dataset(name) is { } dataset ? Shaped(dataset, ReadTexts(dataset)) : null;

    /// <summary>One string, which early writers stored as an array of single characters.</summary>
    public string? Text(string name) =>
        Texts(name)?.Values switch
        {
            null => null,
            var texts when texts.All(text => text.Length <= 1) => string.Concat(texts),
            var texts => texts[0],
        };

    private static double Count(IH5Dataset dataset) =>
        dataset.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);

    private IH5Dataset? Stored(string name)
    {
        if (
            _members.GetValueOrDefault(name) is not IH5Dataset dataset
            || dataset.Space.Type == H5DataspaceType.Null
            || Count(dataset) == 0
        )
        {
            return null;
        }

        if (
            !(
                Count(dataset) * Math.Max(1, dataset.Type.Size)
                <= _source.Length * (dataset.Layout.Class == H5DataLayoutClass.Chunked ? GreatestCompression : 1)
            )
        )
        {
            throw new InputException(
                $"It is damaged: {Name}/{name} claims more data than the file can hold. Copy or export it again."
            );
        }

        return dataset;
    }

    private IH5Dataset? Dataset(string name)
    {
        if (Stored(name) is not { } dataset)
        {
            return null;
        }

        if (Count(dataset) * Math.Max(sizeof(double), dataset.Type.Size) <= int.MaxValue)
        {
            return dataset;
        }

        throw new InputException(
            $"{Name}/{name} is larger than the 2 GB that NirsLab reads at once. Export a shorter part of the recording."
        );
    }

    private static Table<T> Shaped<T>(IH5Dataset dataset, T[] values)
    {
        var rows = dataset.Space.Rank == 0 ? 1 : (int)dataset.Space.Dimensions[0];
        return new Table<T>(values, rows, values.Length / rows, IsVector: dataset.Space.Rank < 2);
    }

    private static bool IsText(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private string[] ReadTexts(IH5Dataset dataset) =>
        IsText(dataset)
            ? [.. dataset.Read<string?[]>().Select(text => (text ?? "").Split('\0')[0])]
            : [.. ReadNumbers(dataset).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    // PureHDF reinterprets bits instead of converting them, so each type is read as itself.
    private double[] ReadNumbers(IH5Dataset dataset)
    {
        var type = dataset.Type.Class == H5DataTypeClass.Enumerated ? dataset.Type.Enumeration.BaseType : dataset.Type;
        return (
            type.Class,
            type.Size,
            Signed: type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned
        ) switch
        {
            (H5DataTypeClass.FloatingPoint, 8, _) => PureHdfInternals.Read<double>(dataset),
            (H5DataTypeClass.FloatingPoint, 4, _) => Widen<float>(dataset),
            (H5DataTypeClass.FloatingPoint, 2, _) => Widen<Half>(dataset),
            (H5DataTypeClass.FixedPoint, 8, true) => Widen<long>(dataset),
            (H5DataTypeClass.FixedPoint, 8, false) => Widen<ulong>(dataset),
            (H5DataTypeClass.FixedPoint, 4, true) => Widen<int>(dataset),
            (H5DataTypeClass.FixedPoint, 4, false) => Widen<uint>(dataset),
            (H5DataTypeClass.FixedPoint, 2, true) => Widen<short>(dataset),
            (H5DataTypeClass.FixedPoint, 2, false) => Widen<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, 1, true) => Widen<sbyte>(dataset),
            (H5DataTypeClass.FixedPoint, 1, false) => Widen<byte>(dataset),
            _ => throw new InputException(
                $"{Name}/{dataset.Name} should hold numbers, but does not. Export the recording again."
            ),
        };
    }

    private static double[] Widen<T>(IH5Dataset dataset)
        where T : unmanaged, INumber<T> => Array.ConvertAll(PureHdfInternals.Read<T>(dataset), double.CreateTruncating);
}
