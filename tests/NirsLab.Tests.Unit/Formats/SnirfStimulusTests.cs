using NirsLab.Tests.Support.Samples;
using static NirsLab.Tests.Unit.Formats.SampleSnirf;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Tests reading SNIRF stimulus tables.</summary>
public sealed class SnirfStimulusTests
{
    private readonly SampleSnirf _file = new();

    [Theory]
    [InlineData("flat")]
    [InlineData("column")]
    [InlineData("two columns")]
    [InlineData("many columns")]
    public void A_table_of_any_shape_keeps_onset_and_duration(string shape)
    {
        _file.Nirs["stim1"] = Stimulus(
            "tap",
            shape switch
            {
                "flat" => new[] { 0.5, 0.25, 1 },
                "column" => new[,]
                {
                    { 0.5 },
                    { 0.25 },
                    { 1 },
                },
                "two columns" => new[,]
                {
                    { 0.5, 0.25 },
                },
                _ => (object)
                    new[,]
                    {
                        { 0.5, 0.25, 1, 7, double.NaN },
                    },
            }
        );

        Assert.Equal([new Marker(0.5, 0.25, "tap")], _file.Read().Markers);
    }

    [Fact]
    public void An_empty_table_adds_nothing()
    {
        _file.Nirs["stim2"] = Stimulus("unused", new double[0, 3]);
        _file.Nirs["stim3"] = Stimulus("unused too", Array.Empty<double>());

        var recording = _file.Read();

        Assert.Equal(Clean().Markers, recording.Markers);
        Assert.Empty(recording.Notices);
    }

    [Fact]
    public void A_table_that_is_there_twice_counts_once_but_another_condition_counts_too()
    {
        _file.Nirs["stim01"] = Stimulus("tap", Events);
        _file.Nirs["stim2"] = Stimulus("beep", Events);

        Assert.Equal(
            [(0.5, "beep"), (0.5, "tap"), (1.25, "beep"), (1.25, "tap")],
            _file.Read().Markers.Select(marker => (marker.OnsetSeconds, marker.Label))
        );
    }

    [Fact]
    public void Odd_events_are_kept_as_far_as_they_can_be()
    {
        _file.Nirs["stim1"] = Stimulus(
            "tap",
            new[,]
            {
                { 900, 1, 1 },
                { double.NaN, 1, 1 },
                { 1, double.NaN, 1 },
                { -2, 1, 1 },
            }
        );

        var recording = _file.Read();

        Assert.Equal([new(-2, 1, "tap"), new(1, 0, "tap"), new(900, 1, "tap")], recording.Markers);
        RecordingAssert.HasNotice(recording, "no onset");
        RecordingAssert.HasNotice(recording, "no valid duration");
        RecordingAssert.HasNotice(recording, "kept: 2 of 3");
    }
}
