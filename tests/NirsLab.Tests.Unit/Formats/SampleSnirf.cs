using NirsLab.Formats;
using PureHDF;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>
/// Builds a small valid SNIRF file without the product's writer, which a test can then alter. It has six pairs of 30 mm
/// or more, at 10 Hz.
/// </summary>
internal sealed class SampleSnirf
{
    public const int Samples = 20;
    public const int Channels = 12;

    public SampleSnirf()
    {
        Data = Block(Enumerable.Range(0, Channels).ToArray());
        Nirs = new H5Group
        {
            ["metaDataTags"] = Tags,
            ["probe"] = Probe,
            ["data1"] = Data,
            ["stim1"] = Stimulus("tap", Events),
        };
        Root = new H5File { ["formatVersion"] = "1.1", ["nirs"] = Nirs };
    }

    public static double[,] Events =>
        new[,]
        {
            { 0.5, 0.25, 1 },
            { 1.25, 0.5, 2 },
        };

    public static double[,] Sources =>
        new double[,]
        {
            { 0, 0, 10 },
            { 0, 20, 10 },
        };

    public static double[,] Detectors =>
        new double[,]
        {
            { 30, 0, 10 },
            { 30, 20, 10 },
            { -30, 0, 10 },
        };

    public H5File Root { get; }

    public H5Group Nirs { get; }

    public H5Group Data { get; }

    public H5Group Tags { get; } =
        new()
        {
            ["SubjectID"] = "P01",
            ["MeasurementDate"] = "2024-03-09",
            ["MeasurementTime"] = "10:30:00+01:00",
            ["LengthUnit"] = "mm",
            ["TimeUnit"] = "s",
            ["FrequencyUnit"] = "Hz",
        };

    public H5Group Probe { get; } =
        new()
        {
            ["wavelengths"] = new[] { 760.0, 850 },
            ["sourcePos3D"] = Sources,
            ["detectorPos3D"] = Detectors,
        };

    public IEnumerable<H5Group> Lists => Enumerable.Range(0, Channels).Select(List);

    public static Recording Clean() => new SampleSnirf().Read();

    public static double Value(int sample, int channel) => 100 + channel + (sample / 32.0);

    public static double[] Times(Func<int, double> time, int count = Samples) =>
        [.. Enumerable.Range(0, count).Select(time)];

    public static T[,] Matrix<T>(int rows, int columns, Func<int, int, T> cell)
    {
        var matrix = new T[rows, columns];
        for (var index = 0; index < matrix.Length; index++)
        {
            matrix[index / columns, index % columns] = cell(index / columns, index % columns);
        }

        return matrix;
    }

    public static double[,] Scaled(double[,] matrix, double factor, int columns = 3) =>
        Matrix(matrix.GetLength(0), columns, (row, column) => matrix[row, column] * factor);

    public static double[,] Transposed(double[,] matrix) =>
        Matrix(matrix.GetLength(1), matrix.GetLength(0), (row, column) => matrix[column, row]);

    public static H5Group Stimulus(string name, object data) => new() { ["name"] = name, ["data"] = data };

    public static H5Group Aux(string name, object values, object time) =>
        new()
        {
            ["name"] = name,
            ["dataTimeSeries"] = values,
            ["time"] = time,
        };

    /// <summary>Returns a data block with some of the clean file's channels and samples.</summary>
    public static H5Group Block(int[] channels, int firstSample = 0, int samples = Samples)
    {
        var block = new H5Group
        {
            ["dataTimeSeries"] = Matrix(samples, channels.Length, (sample, column) =>
                Value(firstSample + sample, channels[column])
            ),
            ["time"] = Times(sample => (firstSample + sample) / 10.0, samples),
        };
        foreach (var (column, channel) in channels.Index())
        {
            block[$"measurementList{column + 1}"] = new H5Group
            {
                ["sourceIndex"] = 1 + (channel / 6),
                ["detectorIndex"] = 1 + (channel / 2 % 3),
                ["wavelengthIndex"] = 1 + (channel % 2),
                ["dataType"] = 1,
                ["dataTypeIndex"] = 1,
            };
        }

        return block;
    }

    public H5Group List(int channel) => (H5Group)Data[$"measurementList{channel + 1}"];

    public void MarkProcessed(Func<int, string> label, string? unit = null)
    {
        foreach (var (channel, list) in Lists.Index())
        {
            list["dataType"] = 99999;
            list["dataTypeLabel"] = label(channel);
            if (unit is not null)
            {
                list["dataUnit"] = unit;
            }
        }
    }

    public Recording Read(ReadOptions? options = null)
    {
        using var folder = new TempFolder();
        Root.Write(folder.PathOf("sample.snirf"));
        return RecordingFiles.Read(folder.PathOf("sample.snirf"), options ?? new ReadOptions());
    }

    public string Refusal() => Assert.Throws<InputException>(() => Read()).Message;
}
