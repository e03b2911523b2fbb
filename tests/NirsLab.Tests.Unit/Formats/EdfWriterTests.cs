using System.Text;
using CsCheck;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests writing EDF+ files.</summary>
public sealed class EdfWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Any_recording_reads_back_to_within_16_bits() => AssertRoundTrips(iterations: 30);

    [Fact(Explicit = true)]
    public void Many_more_recordings_read_back_to_within_16_bits() => AssertRoundTrips(iterations: 150);

    [Theory]
    [InlineData(5.000256)]
    [InlineData(20.033077)]
    [InlineData(7.8125)]
    public void The_header_alone_gives_an_awkward_rate(double rateHz)
    {
        RoundTrip(new Recording([Stream(StreamKind.Intensity, rateHz, 3001)], Montage.Empty, []), out _);

        var header = Header();

        // The counts follow 256 bytes about the file and 216 bytes about each of its three signals.
        var samplesPerRecord = FieldText.Number(header.Substring(256 + (3 * 216), 8))!.Value;
        var recordSeconds = FieldText.Number(header[244..252])!.Value;
        Assert.Equal(1, samplesPerRecord / recordSeconds / rateHz, 2e-8);
    }

    [Fact]
    public void A_record_size_that_needs_no_padding_is_preferred()
    {
        RoundTrip(new Recording([Stream(StreamKind.Intensity, 5.000256, 1955)], Montage.Empty, []), out _);

        Assert.DoesNotContain("BAD_ACQ_SKIP", Header());
    }

    [Fact]
    public void A_stream_of_many_blocks_is_written_without_being_loaded()
    {
        var whole = Stream(StreamKind.Eeg, 500, 300_001);
        var passes = 0;
        var lazy = new RecordedStream(whole.Info, whole.TimesSeconds, () =>
        {
            passes++;
            return whole.Blocks();
        });

        var back = RoundTrip(new Recording([lazy], Montage.Empty, []), out _);

        // Loading would read once and keep the result.
        Assert.Equal(2, passes);
        AssertClose(new Recording([whole], Montage.Empty, []), back);
    }

    [Theory]
    [InlineData(500, "EDF+C")]
    [InlineData(2_000_000_000, "EDF+D")]
    public void A_gap_is_filled_unless_it_is_vast(int gap, string kind)
    {
        var recording = new Recording([Stream(StreamKind.Eeg, 250, 1000, gap: gap)], Montage.Empty, []);

        AssertClose(recording, RoundTrip(recording, out _));
        Assert.Equal(kind, Header()[192..197]);
    }

    [Fact]
    public void The_header_holds_the_code_and_the_start_and_notices_say_what_is_lost()
    {
        var aux = Stream(StreamKind.Aux, 10, 20, value: index => index == 0 ? double.NaN : 0.25);
        aux = aux with
        {
            Info = aux.Info with
            {
                Channels =
                [
                    new(new LabelKey("accelerometer_1_x"), "m/s²"),
                    new(new LabelKey("accelerometer_1_y"), "V"),
                ],
            },
        };
        var started = new DateTime(2024, 3, 9, 10, 30, 0, 125, DateTimeKind.Utc);
        var recording = SampleSnirf.Clean() with
        {
            SubjectCode = "P 01",
            StartedUtc = started,
            Markers = [new Marker(1, 0, "two\nlines", 2)],
        };

        var back = RoundTrip(recording with { Streams = [recording.Main, aux] }, out var notices);

        Assert.Equal("P_01 X X X", Header()[8..88].Trim());
        Assert.Equal((started, null), (back.StartedUtc, back.SubjectCode));
        Assert.Equal(recording.Main.Info.Channels, back.Main.Info.Channels);
        Assert.Equal(
            ["accelerometer_1_", "accelerometer_-2"],
            back.Streams[1].Info.Channels.Select(channel => channel.Name)
        );
        Assert.Equal([double.NaN, 0.25, 0.25], back.Streams[1].Samples.Values[..3]);
        Assert.All(["16 bits", "no positions", "no NaN", "\"two lines\"", "amplitude"], words =>
            Assert.Contains(notices, notice => notice.Contains(words))
        );
    }

    [Fact]
    public void Samples_stay_with_their_markers_when_the_clock_drifts_from_the_stated_rate()
    {
        var stream = Stream(StreamKind.Eeg, 250.5, 5000);

        var back = RoundTrip(
            new Recording([stream with { Info = stream.Info with { RateHz = 250 } }], Montage.Empty, []),
            out _
        );

        Assert.Equal(stream.TimesSeconds[^1], back.Main.TimesSeconds[^1], 1e-6);
    }

    internal static RecordedStream Stream(
        StreamKind kind,
        double rateHz,
        int count,
        double start = 0,
        int gap = 0,
        Func<int, double>? value = null
    )
    {
        var pair = new OptodePair(1, 12);
        Channel[] channels = kind switch
        {
            StreamKind.Intensity =>
            [
                new(new WavelengthKey(pair, 760), Units.Arbitrary),
                new(new WavelengthKey(pair, 850.5), "V"),
            ],
            StreamKind.OpticalDensity =>
            [
                new(new WavelengthKey(pair, 760), Units.OpticalDensity),
                new(new WavelengthKey(pair, 850), Units.OpticalDensity),
            ],
            StreamKind.Hemoglobin =>
            [
                new(new HemoglobinKey(pair, Chromophore.Hbo), Units.Micromolar),
                new(new HemoglobinKey(pair, Chromophore.Hbr), Units.Micromolar),
            ],
            _ => [new(new LabelKey("C3"), Units.Microvolt), new(new LabelKey("Status"), Units.Microvolt)],
        };
        double TimeOf(int sample)
        {
            double skipped = sample >= count / 2 ? gap : 0;
            return start + ((sample + skipped) / rateHz);
        }

        double[] times = [.. Enumerable.Range(0, count).Select(TimeOf)];
        double[] values = [.. Enumerable.Range(0, count * 2).Select(value ?? (index => 2 + Math.Sin(index)))];
        return new RecordedStream(new StreamInfo($"{kind}", kind, rateHz, channels), new SampleBlock(times, values, 2));
    }

    private static Gen<T> OneOf<T>(params T[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static void AssertClose(Recording expected, Recording actual)
    {
        var origin = expected.Main.TimesSeconds[0];
        Assert.Equal(
            expected.Streams.Select(stream => (stream.Info.Kind, stream.Info.RateHz)),
            actual.Streams.Select(stream => (stream.Info.Kind, stream.Info.RateHz))
        );
        foreach (var (wanted, found) in expected.Streams.Zip(actual.Streams))
        {
            Assert.Equal(
                wanted.Info.Channels.Select(channel => channel.Unit),
                found.Info.Channels.Select(channel => channel.Unit)
            );
            Assert.All(wanted.Info.Channels.Zip(found.Info.Channels), pair =>
                Assert.True(
                    pair.First == pair.Second
                        || pair.Second.Name.StartsWith($"{pair.First.Name}-", StringComparison.Ordinal)
                )
            );
            Assert.Equal(wanted.TimesSeconds.Select(time => time - origin), found.TimesSeconds, (first, second) =>
                Math.Abs(first - second) < 1e-7
            );
            var largest = wanted.Samples.Values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
            Assert.Equal(wanted.Samples.Values, found.Samples.Values, (first, second) =>
                first.Equals(second) || Math.Abs(first - second) <= (largest / 55_000) + 1e-99
            );
        }

        Assert.Equal(expected.Markers, actual.Markers, (first, second) =>
            first with { OnsetSeconds = 0 } == second with { OnsetSeconds = 0 }
            && Math.Abs(first.OnsetSeconds - origin - second.OnsetSeconds) < 1e-7
        );
    }

    private Recording RoundTrip(Recording recording, out IReadOnlyList<string> notices)
    {
        notices = RecordingFiles.Write(recording, _folder.PathOf("run.edf"));
        return RecordingFiles.Read(_folder.PathOf("run.edf"));
    }

    private string Header() => Encoding.Latin1.GetString(File.ReadAllBytes(_folder.PathOf("run.edf")));

    private void AssertRoundTrips(int iterations)
    {
        var streams =
            from kind in Gen.Enum<StreamKind>()
            from rateHz in Gen.OneOf(
                OneOf(5.000256, 20.033077, 7.8125, 250),
                Gen.Int[500, 300_000].Select(milli => milli / 1000.0)
            )
            from count in Gen.Int[1, 300]
            from start in Gen.Int[-2000, 2000]
            from gap in OneOf(0, 0, 1, 40)
            from exponent in Gen.Int[-12, 12]
            from values in Gen.Frequency((20, Gen.Double[-1, 1]), (1, Gen.Const(double.NaN))).Array[count * 2]
            select Stream(kind, rateHz, count, start / 1000.0, count > 8 ? gap : 0, index =>
                values[index] * Math.Pow(10, exponent)
            );
        var markers = Gen.Select(
                Gen.Int[-5000, 90_000],
                Gen.Int[0, 9000],
                OneOf("tap", "仰卧", "a, \"b\" 😀", "BAD_ACQ_SKIP")
            )
            .Select((onset, duration, label) => new Marker(onset / 1000.0, duration / 1000.0, label));

        Gen.Select(streams.Array[1, 3], markers.Array[0, 30])
            .Sample(
                (given, events) =>
                {
                    var recording = new Recording(
                        [.. given.OrderBy(stream => ScaledChannel.Rank(stream.Info.Kind))],
                        Montage.Empty,
                        [.. events.OrderBy(marker => marker.OnsetSeconds)]
                    );
                    AssertClose(recording, RoundTrip(recording, out _));
                },
                iter: iterations,
                threads: 1
            );
    }
}
