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

    // A file with less than this has only just been begun, and is read whole.
    private const int FreshRecords = 5 * RateHz;

    private static readonly BinaryValue Value = new(ValueKind.SignedInteger, 2);

    private readonly string _location;
    private FileStream _file;
    private long _nextRecord;

    public OxymonLink(OxymonSettings settings)
    {
        _location = settings.Path;
        _file = Open(Newest(settings.Path));
        _nextRecord = Records > FreshRecords ? Records : 0;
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

    private long Records => Math.Max(0, _file.Length - HeaderBytes) / RecordBytes;

    protected override void Read(CancellationToken closing)
    {
        var idlePolls = 0;
        while (!closing.WaitHandle.WaitOne(PollMilliseconds))
        {
            var count = (int)Math.Min(Records - _nextRecord, MaxRecordsPerRead);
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
        var before = _file.Name;
        _file = Open(Newest(_location));
        if (_nextRecord == 0 || before != _file.Name || Records < _nextRecord)
        {
            _nextRecord = Records > FreshRecords ? Records : 0;
            Emit(new Restart());
        }
    }

    protected override void Close() => _file.Dispose();

    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>
    /// Returns the file to follow. It must be an Oxymon file, so that the driver cannot be used to read others of the
    /// server's.
    /// </summary>
    private static string Newest(string location)
    {
        if (Directory.Exists(location))
        {
            return new DirectoryInfo(location).GetFiles($"*{Extension}").MaxBy(file => file.LastWriteTimeUtc)?.FullName
                ?? throw new IOException($"{location} holds no {Extension} file");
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
        var pair = new OptodePair((pairIndex % transmitters) + 1, (pairIndex / transmitters) + 1);
        var wavelengthNm = channel % 2 == 0 ? settings.FirstWavelengthNm : settings.SecondWavelengthNm;
        var key = new WavelengthKey(pair, wavelengthNm);
        return new ColumnMapping(ColumnRole.OpticalDensity, key.ToString()) { Factor = Math.Log(10) };
    }

    private bool IsReplaced() => Newest(_location) != _file.Name || new FileInfo(_file.Name).Length < _file.Length;

    private void ReadRecords(int count)
    {
        var bytes = new byte[count * RecordBytes];
        _file.Position = HeaderBytes + (_nextRecord * RecordBytes);
        _file.ReadExactly(bytes);

        var values = new List<double>();
        foreach (var record in Value.ReadAll(bytes).Chunk(RecordBytes / Value.Bytes))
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
