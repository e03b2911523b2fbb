using NirsLab.Devices.Instruments;
using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Devices.Oxymon;

/// <summary>Follows the file that Oxymon's software appends to.</summary>
internal sealed class OxymonLink : Link
{
    private const string Extension = ".oxy3.tmp";
    private const int HeaderBytes = 4,
        RecordBytes = 52,
        Optical = 16,
        Analog = 8,
        RateHz = 250,
        PollMilliseconds = 10;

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
        var transmitters = Optical / 2 / settings.Receivers;
        List<ColumnMapping> columns =
        [
            .. Enumerable
                .Range(0, Optical)
                .Select(channel => new ColumnMapping(
                    ColumnRole.OpticalDensity,
                    $"{new WavelengthKey(new((channel / 2 % transmitters) + 1, (channel / 2 / transmitters) + 1), channel % 2 == 0 ? settings.FirstWavelengthNm : settings.SecondWavelengthNm)}"
                )
                {
                    Factor = Math.Log(10),
                }),
            .. Enumerable.Range(1, Analog).Select(input => new ColumnMapping(ColumnRole.Aux, $"AD{input}", "V")),
        ];
        var map = new ChannelMap(columns.ConvertAll(column => column.Name), columns)
        {
            Notices = ["Oxymon's optical densities are taken as decadic, and multiplied by ln 10."],
        };
        Info = new LinkInfo("Oxymon", "Oxymon", map, RateHz, Counts: true);
    }

    public override LinkInfo Info { get; }

    private long Records => Math.Max(0, _file.Length - HeaderBytes) / RecordBytes;

    protected override void Read(CancellationToken closing)
    {
        for (var idle = 0; !closing.WaitHandle.WaitOne(PollMilliseconds); idle++)
        {
            var count = (int)Math.Min(Records - _nextRecord, 60 * RateHz);
            if (
                count < 0
                || (
                    count == 0
                    && idle % 50 == 49
                    && (Newest(_location) != _file.Name || new FileInfo(_file.Name).Length < _file.Length)
                )
            )
            {
                _nextRecord = 0;
                throw new IOException("its file was replaced");
            }

            if (count > 0)
            {
                var bytes = new byte[count * RecordBytes];
                _file.Position = HeaderBytes + (_nextRecord * RecordBytes);
                _file.ReadExactly(bytes);
                var values = Value
                    .ReadAll(bytes)
                    .Chunk(RecordBytes / 2)
                    .SelectMany(record =>
                        record
                            .Take(Optical + Analog)
                            .Select((raw, channel) => channel < Optical ? raw / 4000 : 4.096 - (raw / 8000))
                    );
                Emit(Chunk.Counted(_nextRecord, [.. values], Optical + Analog));
                _nextRecord = _nextRecord + count;
                idle = 0;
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

    /// <summary>Only files of this kind, so that the driver cannot be used to read others of the server's.</summary>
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
}
