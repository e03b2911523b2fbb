using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading SNIRF times.</summary>
public sealed class SnirfTimeTests
{
    private readonly SampleSnirf _file = new();

    [Theory]
    [InlineData("start and spacing")]
    [InlineData("float32")]
    [InlineData("column")]
    [InlineData("row")]
    [InlineData("uneven")]
    [InlineData("one late stamp")]
    public void The_rate_comes_from_the_whole_span(string form)
    {
        _file.Data["time"] = form switch
        {
            "start and spacing" => new[] { 0, 0.1 },
            "float32" => Array.ConvertAll(Times(sample => sample / 10.0), time => (float)time),
            "column" => Matrix(Samples, 1, (sample, _) => sample / 10.0),
            "row" => Matrix(1, Samples, (_, sample) => sample / 10.0),
            "uneven" => Times(sample =>
                (sample / 10.0) + (sample is > 0 and < Samples - 1 ? 0.01 * Math.Sin(sample) : 0)
            ),
            _ => (object)Times(sample => (sample / 10.0) + (sample == 5 ? 0.07 : 0)),
        };

        var recording = _file.Read();

        Assert.Equal(10, recording.Main.Info.RateHz, 1e-6);
        Assert.Equal(1.9, recording.Main.Samples.TimesSeconds[^1], 1e-6);
        Assert.Empty(recording.Notices);
    }

    [Theory]
    [InlineData("s", 1, false)]
    [InlineData("ms", 1000, false)]
    [InlineData("unknown", 1, true)]
    [InlineData(null, 1, true)]
    public void Data_aux_and_markers_count_seconds_from_the_first_sample(string? unit, double perSecond, bool isAssumed)
    {
        _file.Tags.Remove("TimeUnit");
        if (unit is not null)
        {
            _file.Tags["TimeUnit"] = new[] { unit };
        }

        _file.Data["time"] = new[] { 64 * perSecond, 0.125 * perSecond };
        _file.Nirs["aux1"] = Aux(
            "belt",
            new[] { 1.0, 2, 3 },
            new[] { 63.5 * perSecond, 64.5 * perSecond, 65.5 * perSecond }
        );
        _file.Nirs["stim1"] = Stimulus(
            "tap",
            new[,]
            {
                { 65, 0.5, 1 },
            }
        );

        var recording = _file.Read();

        Assert.Equal(Times(sample => sample / 8.0), recording.Main.Samples.TimesSeconds);
        Assert.Equal([-0.5, 0.5, 1.5], recording.Streams[1].Samples.TimesSeconds);
        Assert.Equal([new Marker(1, 0.5, "tap")], recording.Markers);
        Assert.Equal(new DateTime(2024, 3, 9, 9, 31, 4, DateTimeKind.Utc), recording.StartedUtc);
        Assert.Equal(isAssumed, recording.Notices.Any(notice => notice.Contains("seconds were assumed")));
    }

    [Theory]
    [InlineData(1, "0.9 s to 1.1 s")]
    [InlineData(50, "0.9 s to 6 s")]
    public void A_gap_is_reported_and_neither_filled_nor_counted_in_the_rate(int lostSamples, string span)
    {
        var times = Times(sample => (sample < 10 ? sample : sample + lostSamples) / 10.0);
        _file.Data["time"] = times;

        var recording = _file.Read();

        Assert.Equal(times, recording.Main.Samples.TimesSeconds);
        Assert.Equal(10, recording.Main.Info.RateHz);
        Assert.Contains(span, RecordingAssert.HasNotice(recording, "a gap"));
    }

    [Theory]
    [InlineData(15)]
    [InlineData(Samples)]
    public void Rows_that_never_got_a_time_are_left_out(int timeCount)
    {
        _file.Data["time"] = Times(sample => sample < 15 ? sample / 10.0 : 0, timeCount);

        var recording = _file.Read();

        RecordingAssert.Identical(Clean().Main.Samples.Slice(0, 15), recording.Main.Samples);
        RecordingAssert.HasNotice(recording, "cut short");
    }

    [Fact]
    public void Time_that_runs_backwards_or_stands_still_is_refused()
    {
        _file.Data["time"] = Times(sample => sample == 6 ? 0.2 : sample / 10.0);
        Assert.Contains("runs backwards or is missing at sample 7", _file.Refusal());

        _file.Data["time"] = Times(_ => 3);
        Assert.Contains("no sample rate", _file.Refusal());
    }

    [Fact]
    public void Aux_inputs_form_one_stream_per_time_base()
    {
        var fast = Times(sample => sample / 50.0, 100);
        var voltage = Aux("belt", Times(sample => sample), new[] { 0, 0.1 });
        voltage["dataUnit"] = "uV";
        _file.Nirs["aux1"] = Aux("ACCEL_X", Matrix(100, 2, (sample, sensor) => (short)(sample - sensor)), fast);
        _file.Nirs["aux2"] = voltage;
        _file.Nirs["aux3"] = Aux("GYRO_X", Matrix(1, 100, (_, sample) => -1.0 * sample), fast);
        _file.Nirs["aux4"] = Aux("broken", "text", fast);

        var recording = _file.Read();

        Assert.Equal(
            [(StreamKind.Intensity, 10), (StreamKind.Aux, 50), (StreamKind.Aux, 10.0)],
            recording.Streams.Select(stream => (stream.Info.Kind, stream.Info.RateHz))
        );
        Assert.Equal(
            ["ACCEL_X 1", "ACCEL_X 2", "GYRO_X"],
            recording.Streams[1].Info.Channels.Select(channel => channel.Name)
        );
        Assert.Equal([7, 6, -7], recording.Streams[1].Samples.Row(7).ToArray());
        Assert.Equal([new Channel(new LabelKey("belt"), "µV")], recording.Streams[2].Info.Channels);
        RecordingAssert.HasNotice(recording, "aux4 is broken");
    }

    [Fact]
    public void Aux_times_in_seconds_are_recognised_in_a_file_that_says_milliseconds()
    {
        _file.Tags["TimeUnit"] = "ms";
        _file.Data["time"] = new[] { 0.0, 100 };
        _file.Nirs["aux1"] = Aux("accel_x", new double[200], new[] { 0, 0.01 });

        var recording = _file.Read();

        Assert.Equal(100, recording.Streams[1].Info.RateHz);
        RecordingAssert.HasNotice(recording, "only as seconds");
    }

    [Fact]
    public void An_offset_from_clock_time_does_not_move_an_aux_input()
    {
        var input = Aux("belt", new double[Samples], new[] { 0, 0.1 });
        input["timeOffset"] = new[] { 1.7e9 };
        _file.Nirs["aux1"] = input;

        var recording = _file.Read();

        Assert.Equal(0, recording.Streams[1].Samples.TimesSeconds[0]);
        RecordingAssert.HasNotice(recording, "timeOffset was not applied");
    }

    [Theory]
    [InlineData("9. März 2024")]
    [InlineData("03/09/2024")]
    [InlineData("2024-13-45")]
    public void A_date_that_would_need_a_guess_is_skipped(string date)
    {
        _file.Tags["MeasurementDate"] = date;

        var recording = _file.Read();

        Assert.Null(recording.StartedUtc);
        RecordingAssert.HasNotice(recording, "measurement date");
        RecordingAssert.Identical(Clean(), recording);
    }
}
