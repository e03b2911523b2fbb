using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests the types and units of SNIRF values.</summary>
public sealed class SnirfValueTests
{
    private readonly SampleSnirf _file = new();

    [Fact]
    public void Bad_values_stay_as_they_are_and_their_channels_are_named()
    {
        var values = Matrix(Samples, Channels, Value);
        values[3, 1] = double.NaN;
        values[4, 6] = 0;
        values[5, 6] = -2;
        _file.Data["dataTimeSeries"] = values;

        var recording = _file.Read();

        Assert.Equal(values.Cast<double>(), recording.Main.Samples.Values);
        Assert.EndsWith("in S1_D1 850 (1 of 20).", RecordingAssert.HasNotice(recording, "NaN"));
        Assert.EndsWith("in S2_D1 760 (2 of 20).", RecordingAssert.HasNotice(recording, "Zero or negative"));
    }

    [Fact]
    public void Flagged_saturation_is_named()
    {
        _file.Nirs["aux1"] = Aux(
            "saturationFlags",
            Matrix(Samples, Channels, (sample, channel) => channel == 2 && sample < 3 ? 1 : 0),
            new[] { 0, 0.1 }
        );

        Assert.Contains("in S1_D2 760 (3 of 20).", RecordingAssert.HasNotice(_file.Read(), "saturation"));
    }

    [Fact]
    public void A_third_wavelength_is_a_channel_like_any_other()
    {
        _file.Probe["wavelengths"] = new[] { 760, 850, 805 };
        _file.List(2)["detectorIndex"] = 1;
        _file.List(2)["wavelengthIndex"] = 3;

        Assert.Equal(
            ["S1_D1 760", "S1_D1 850", "S1_D1 805"],
            _file.Read().Main.Info.Channels.Take(3).Select(channel => channel.Name)
        );
    }

    [Theory]
    [InlineData(99999)]
    [InlineData(1)]
    public void Optical_density_is_never_taken_for_intensity(int dataType)
    {
        _file.MarkProcessed(_ => "dOD");
        foreach (var list in _file.Lists)
        {
            list["dataType"] = dataType;
        }

        var (info, samples) = _file.Read().Main;

        Assert.Equal(
            (StreamKind.OpticalDensity, "S1_D1 850", Units.OpticalDensity),
            (info.Kind, info.Channels[1].Name, info.Channels[1].Unit)
        );
        RecordingAssert.Identical(Clean().Main.Samples, samples);
    }

    [Theory]
    [InlineData("M", 1e-6, null)]
    [InlineData("mol/L", 1e-6, null)]
    [InlineData("mM", 1e-3, null)]
    [InlineData("mol/m^3", 1e-3, null)]
    [InlineData("umol/L", 1, null)]
    [InlineData("μM", 1, null)]
    [InlineData("micromolar", 1, null)]
    [InlineData(null, 1e-6, ", M was assumed")]
    [InlineData("", 1e-3, "mM was assumed")]
    [InlineData("unknown", 1, "µM was assumed")]
    public void Hemoglobin_comes_out_in_micromolar(string? unit, double storedPerMicromolar, string? notice)
    {
        _file.MarkProcessed(channel => channel % 2 == 0 ? "HbO" : "HbR", unit);
        _file.Data["dataTimeSeries"] = Matrix(Samples, Channels, (sample, _) => -0.05 * sample * storedPerMicromolar);

        var recording = _file.Read();

        Assert.Equal(
            new Channel(new HemoglobinKey(new(1, 1), Chromophore.Hbr), Units.Micromolar),
            recording.Main.Info.Channels[1]
        );
        Assert.Equal(-0.5, recording.Main.Samples[10, 1], 1e-12);
        Assert.Equal(notice is null ? [] : [RecordingAssert.HasNotice(recording, notice)], recording.Notices);
    }

    [Fact]
    public void A_concentration_times_a_length_is_not_called_micromolar()
    {
        _file.MarkProcessed(channel => channel % 2 == 0 ? "HbO" : "HbT", "mM*mm");

        var recording = _file.Read();

        Assert.Equal(
            ("S1_D1 hbt", "mM*mm"),
            (recording.Main.Info.Channels[1].Name, recording.Main.Info.Channels[1].Unit)
        );
        RecordingAssert.Identical(Clean().Main.Samples, recording.Main.Samples);
        RecordingAssert.HasNotice(recording, "cannot be converted");
    }

    [Fact]
    public void Of_mixed_data_types_the_usable_ones_are_read()
    {
        const int FrequencyDomainAmplitude = 101;
        const int FrequencyDomainPhase = 102;
        foreach (var (channel, list) in _file.Lists.Index())
        {
            list["dataType"] = channel < 6 ? FrequencyDomainPhase : FrequencyDomainAmplitude;
        }

        var recording = _file.Read();

        Assert.Equal(
            ("S2_D1 760", 6, Value(0, 6)),
            (recording.Main.Info.Channels[0].Name, recording.Main.Samples.ChannelCount, recording.Main.Samples[0, 0])
        );
        RecordingAssert.HasNotice(recording, "frequency-domain phase (channels: 6)");
        RecordingAssert.HasNotice(recording, "amplitude was read as intensity");
    }

    [Fact]
    public void A_file_with_nothing_usable_says_what_it_holds()
    {
        _file.MarkProcessed(_ => "HRF HbO");
        Assert.Contains("only processed \"HRF HbO\" data", _file.Refusal());

        const int TimeDomainMoments = 301;
        foreach (var list in _file.Lists)
        {
            list["dataType"] = TimeDomainMoments;
        }

        Assert.Contains("only time-domain moments", _file.Refusal());

        _file.Data.Remove("dataTimeSeries");
        Assert.Contains("holds no signal", _file.Refusal());
    }

    [Fact]
    public void A_channel_that_is_listed_twice_is_named()
    {
        _file.List(1)["wavelengthIndex"] = 1;

        var recording = _file.Read();

        Assert.Equal(Value(0, 2), recording.Main.Samples[0, 1]);
        Assert.Contains("S1_D1 760", RecordingAssert.HasNotice(recording, "more than once"));
    }

    [Fact]
    public void No_name_or_birth_date_leaves_the_reader()
    {
        _file.Tags["SubjectID"] = "Lovelace";
        _file.Tags["SubjectName"] = "Ada Lovelace";
        _file.Tags["DateOfBirth"] = "10. Dezember 1815";

        var recording = _file.Read();

        Assert.DoesNotMatch("Lovelace|1815", StoredJson.Write(recording));
    }
}
