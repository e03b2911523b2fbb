using System.Globalization;
using System.Numerics;
using PureHDF;
using static NirsLab.Formats.Snirf.Hdf5Exception;

namespace NirsLab.Formats.Snirf;

/// <summary>
/// Reads one dataset as numbers or texts, whichever type its writer chose. PureHDF parses each property when it is
/// first asked for, so each of them can fail on a damaged file.
/// </summary>
internal sealed class Hdf5Dataset(IH5Dataset dataset, string path)
{
    private const int HalfBytes = 2;

    /// <summary>
    /// Gets the number of values. It is a double because a damaged file's dimensions can overflow any integer.
    /// </summary>
    public double Count =>
        Guard(() => dataset.Space.Type) == H5DataspaceType.Null
            ? 0
            : Dimensions.Aggregate(1.0, (product, length) => product * length);

    public int Rank => Guard(() => dataset.Space.Rank);

    public int Rows => Rank == 0 ? 1 : (int)Dimensions[0];

    public int ValueBytes => Guard(() => dataset.Type.Size);

    public bool IsChunked => Guard(() => dataset.Layout.Class) == H5DataLayoutClass.Chunked;

    private ulong[] Dimensions => Guard(() => dataset.Space.Dimensions);

    private H5DataTypeClass TypeClass => Guard(() => dataset.Type.Class);

    /// <summary>
    /// Returns where the values lie in the file, if they are a vector or matrix of plain floats or doubles.
    /// </summary>
    public long? PlainFloatsAddress()
    {
        var isFloats = TypeClass == H5DataTypeClass.FloatingPoint && ValueBytes is sizeof(float) or sizeof(double);
        return Rank is 1 or 2 && isFloats ? Guard(() => PureHdfInternals.PlainAddress(dataset)) : null;
    }

    public Table<double> ReadNumbers()
    {
        RequireWithinLimit();
        return ToTable(ReadValues());
    }

    /// <summary>Reads texts, or numbers as their digits.</summary>
    public Table<string> ReadTexts()
    {
        RequireWithinLimit();
        if (TypeClass is not (H5DataTypeClass.String or H5DataTypeClass.VariableLength))
        {
            return ToTable(Array.ConvertAll(ReadValues(), number => number.ToString(CultureInfo.InvariantCulture)));
        }

        var padded = Guard(() => dataset.Read<string?[]>());
        return ToTable(Array.ConvertAll(padded, text => (text ?? "").Split('\0')[0]));
    }

    private void RequireWithinLimit()
    {
        if (Count * Math.Max(sizeof(double), ValueBytes) > int.MaxValue)
        {
            throw new InputException(
                $"{path} is larger than the 2 GB that NirsLab reads at once. Export a shorter part of the recording."
            );
        }
    }

    private Table<T> ToTable<T>(T[] values)
    {
        if (values.Length != Count)
        {
            throw new InputException(
                $"It is damaged: {path} is not of the size that it declares. Copy or export it again."
            );
        }

        return new Table<T>(values, Rows, values.Length / Rows, IsVector: Rank < 2);
    }

    // PureHDF reinterprets bits instead of converting them, so each type is read as itself.
    private double[] ReadValues() =>
        Guard(ValueType) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(double), _) => Read<double>(),
            (H5DataTypeClass.FloatingPoint, sizeof(float), _) => ReadAsDoubles<float>(),
            (H5DataTypeClass.FloatingPoint, HalfBytes, _) => ReadAsDoubles<Half>(),
            (H5DataTypeClass.FixedPoint, sizeof(long), IsSigned: true) => ReadAsDoubles<long>(),
            (H5DataTypeClass.FixedPoint, sizeof(ulong), IsSigned: false) => ReadAsDoubles<ulong>(),
            (H5DataTypeClass.FixedPoint, sizeof(int), IsSigned: true) => ReadAsDoubles<int>(),
            (H5DataTypeClass.FixedPoint, sizeof(uint), IsSigned: false) => ReadAsDoubles<uint>(),
            (H5DataTypeClass.FixedPoint, sizeof(short), IsSigned: true) => ReadAsDoubles<short>(),
            (H5DataTypeClass.FixedPoint, sizeof(ushort), IsSigned: false) => ReadAsDoubles<ushort>(),
            (H5DataTypeClass.FixedPoint, sizeof(sbyte), IsSigned: true) => ReadAsDoubles<sbyte>(),
            (H5DataTypeClass.FixedPoint, sizeof(byte), IsSigned: false) => ReadAsDoubles<byte>(),
            _ => throw new InputException($"{path} should hold numbers, but does not. Export the recording again."),
        };

    private (H5DataTypeClass Class, int Bytes, bool IsSigned) ValueType()
    {
        var type = dataset.Type.Class == H5DataTypeClass.Enumerated ? dataset.Type.Enumeration.BaseType : dataset.Type;
        var isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        return (type.Class, type.Size, isSigned);
    }

    private T[] Read<T>()
        where T : unmanaged => Guard(() => PureHdfInternals.Read<T>(dataset));

    private double[] ReadAsDoubles<T>()
        where T : unmanaged, INumber<T> => Array.ConvertAll(Read<T>(), double.CreateTruncating);
}
