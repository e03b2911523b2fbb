using NirsLab.Devices.Instruments;
using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Oxymon;

/// <summary>Follows the file that Oxymon's software appends to.</summary>
internal sealed class OxymonLink : Link
{
    private const string Extension = ".oxy3.tmp";
    private const int HeaderBytes = 4;
    private const int RecordBytes = 52;
    private const int OpticalChannels = 16;
    private const int AnalogChannels = 8;
    private const int RateHz = 250;
    private const int MaxRecordsPerRead = 60 * RateHz;
    private const int PollMilliseconds = 10;
    private const int IdlePollsPerFileCheck = 50;

    // These scale the file's integers to optical densities and to volts.
    private const double CountsPerDensity = 4000;
    private const double CountsPerVolt = 8000;
    private const double AnalogOffsetVolts = 4.096;

    // A file with at most this many records is a new measurement, and is read from its start.
    private const int FreshRecords = 5 * RateHz;

    private static readonly BinaryValue Layout = new(ValueKind.SignedInteger, 2);

    private readonly string _location;
    private FileStream _file;
    private long _nextRecord;

    public OxymonLink(OxymonSettings settings)
    {
        _location = settings.Path;
        _file = Open(FindNewestFile(settings.Path));
        _nextRecord = RecordCount > FreshRecords ? RecordCount : 0;
        var optical = Enumerable.Range(0, OpticalChannels).Select(channel => OpticalColumn(channel, settings));
        var analog = Enumerable
            .Range(1, AnalogChannels)
            .Select(input => new ColumnMapping(ColumnRole.Aux, $"AD{input}", "V"));
        List<ColumnMapping> columns = [.. optical, .. analog];
        var map = new ChannelMap(columns.ConvertAll(column => column.Name), columns)
        {
            Notices = ["Oxymon's optical densities are taken as decadic, and multiplied by ln 10."],
        };
        Info = new LinkInfo("Oxymon", "Oxymon", map, RateHz, StampsAreSampleNumbers: true);
    }

    public override LinkInfo Info { get; }

    private long RecordCount => Math.Max(0, _file.Length - HeaderBytes) / RecordBytes;

    protected override void Read(CancellationToken closing)
    {
        var idlePolls = 0;
        while (!closing.WaitHandle.WaitOne(PollMilliseconds))
        {
            var count = (int)Math.Min(RecordCount - _nextRecord, MaxRecordsPerRead);
            if (count > 0)
            {
                ReadRecords(count);
                idlePolls = 0;
                continue;
            }

            idlePolls++;
            var isCheckDue = idlePolls % IdlePollsPerFileCheck == 0;
            if (count < 0 || (isCheckDue && IsReplaced()))
            {
                _nextRecord = 0;
                throw new IOException("its file was replaced");
            }
        }
    }

    protected override void Reconnect(CancellationToken closing)
    {
        var previousName = _file.Name;
        _file = Open(FindNewestFile(_location));
        if (_nextRecord == 0 || previousName != _file.Name || RecordCount < _nextRecord)
        {
            _nextRecord = RecordCount > FreshRecords ? RecordCount : 0;
            Emit(new Restart());
        }
    }

    protected override void Close() => _file.Dispose();

    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>
    /// Returns the file to follow. It must be an Oxymon file, so that the driver cannot be used to read other files on
    /// the server.
    /// </summary>
    private static string FindNewestFile(string location)
    {
        if (Directory.Exists(location))
        {
            var files = new DirectoryInfo(location).GetFiles($"*{Extension}");
            if (files.Length == 0)
            {
                throw new IOException($"{location} holds no {Extension} file");
            }

            return files.MaxBy(file => file.LastWriteTimeUtc)!.FullName;
        }

        if (!location.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"'{location}' is neither a folder nor an {Extension} file.");
        }

        if (!File.Exists(location))
        {
            throw new IOException($"{location} does not exist");
        }

        return Path.GetFullPath(location);
    }

    /// <summary>Names an optical channel. Wavelengths vary fastest, then transmitters, then receivers.</summary>
    private static ColumnMapping OpticalColumn(int channel, OxymonSettings settings)
    {
        var transmitters = OpticalChannels / 2 / settings.Receivers;
        var pairIndex = channel / 2;
        var source = (pairIndex % transmitters) + 1;
        var detector = (pairIndex / transmitters) + 1;
        var pair = new OptodePair(source, detector);
        var wavelengthNm = channel % 2 == 0 ? settings.FirstWavelengthNm : settings.SecondWavelengthNm;
        var key = new WavelengthKey(pair, wavelengthNm);
        return new ColumnMapping(ColumnRole.OpticalDensity, key.ToString()) { Factor = Math.Log(10) };
    }

    private bool IsReplaced() =>
        FindNewestFile(_location) != _file.Name || new FileInfo(_file.Name).Length < _file.Length;

    private void ReadRecords(int count)
    {
        var bytes = new byte[count * RecordBytes];
        _file.Position = HeaderBytes + (_nextRecord * RecordBytes);
        _file.ReadExactly(bytes);

        var values = new List<double>();
        foreach (var record in Layout.ReadAll(bytes).Chunk(RecordBytes / Layout.Bytes))
        {
            var optical = record.Take(OpticalChannels);
            var analog = record.Skip(OpticalChannels).Take(AnalogChannels);
            values.AddRange(optical.Select(counts => counts / CountsPerDensity));
            values.AddRange(analog.Select(counts => AnalogOffsetVolts - (counts / CountsPerVolt)));
        }

        Emit(Chunk.Counted(_nextRecord, [.. values], OpticalChannels + AnalogChannels));
        _nextRecord += count;
    }
}
