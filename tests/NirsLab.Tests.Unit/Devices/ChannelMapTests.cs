using System.Xml.Linq;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Serial;
using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks how an instrument's channels are named and sorted into streams.</summary>
public sealed class ChannelMapTests
{
    [Theory]
    [InlineData("<label>frame</label><type>nirs_frame</type>", "Aux frame")]
    [InlineData(
        "<label>2-3:1</label><type>nirs_raw</type><wavelength>760</wavelength>"
            + "<custom_name>S2-D3</custom_name><source/><detector/>",
        "Intensity S2_D3 760"
    )]
    [InlineData("<label>2-3:5</label><type>nirs_hbr</type>", "Hemoglobin S2_D3 hbr")]
    [InlineData("<label>[7] Rx2 - L4 [846nm]</label>", "OpticalDensity S2_D2 846")]
    [InlineData("<label>[123] Rx1 - Tx3 O2Hb</label><type>NIRS</type>", "Hemoglobin S3_D1 hbo")]
    [InlineData("<label>HEADING</label>", "Aux HEADING")]
    [InlineData(
        "<label>C1</label><type>Intensity</type><measure>Amplitude</measure>"
            + "<source>N1/A</source><detector>N1/1</detector><wavelen>735.000000</wavelen>",
        "Intensity S1_D1 735"
    )]
    [InlineData("", "Aux Ch1")]
    public void A_vendors_description_names_its_channel(string channel, string expected)
    {
        var info = new LslInfo("", "NIRS", 1, "float32", 10, "")
        {
            Description = XElement.Parse($"<desc><channels><channel>{channel}</channel></channels></desc>"),
        };

        var (stream, _) = Assert.Single(ChannelMap.Described(info.ToElement(), 1).Streams("", 10));

        Assert.Equal(expected, $"{stream.Kind} {stream.Channels[0].Name}");
    }

    [Fact]
    public void A_manual_map_sorts_scales_and_marks_and_one_that_does_not_fit_is_refused()
    {
        var link = new LinkInfo("Board", "Board", ChannelMap.Named(["", "", "", ""]), 10, StampsAreSampleNumbers: true);
        var settings = new SerialSettings("")
        {
            Map =
            [
                new(ColumnRole.Skip, ""),
                new(ColumnRole.Eeg, "Cz", "mV") { Factor = 2 },
                new(ColumnRole.Intensity, "S1_D1 760"),
                new(ColumnRole.Marker, ""),
            ],
        };

        var outputs = new ChannelRouter(settings, link, 10)
            .Route(new SampleBlock([0, 1, 2], [9, 1, 5, 0, 9, 2, 6, 7, 9, 3, 7, 7], 4))
            .ToList();

        Assert.Equal(new Marker(1, 0, "7"), Assert.Single(outputs.OfType<MarkerOutput>()).Marker);
        Assert.Equal(
            [
                [5, 6, 7],
                [2000, 4000, 6000],
            ],
            outputs.OfType<SamplesOutput>().OrderBy(samples => samples.Stream).Select(samples => samples.Block.Values)
        );
        Assert.Contains(
            "sends 4 channels, and its channel map is for 1",
            Assert
                .Throws<InputException>(() => new ChannelRouter(settings with { Map = [settings.Map[1]] }, link, 10))
                .Message
        );
        Assert.Contains(
            "has no such optodes",
            Assert
                .Throws<InputException>(() => new ChannelRouter(settings with { Montage = Montage.Empty }, link, 10))
                .Message
        );
    }

    [Fact]
    public void Discovery_stays_on_this_computer_until_it_is_widened()
    {
        Assert.All(LslScope.Machine.Targets(), target => Assert.Equal("127.0.0.1", $"{target.Address}"));
        Assert.Equal(
            33,
            LslScope.Parse("192.0.2.7", false).Targets().Count(target => $"{target.Address}" == "192.0.2.7")
        );
        Assert.Contains(LslScope.Parse("", true).Targets(), target => $"{target}" == "239.255.172.215:16571");
        Assert.Contains(
            "no computer's name",
            Assert.Throws<InputException>(() => LslScope.Parse("http://pc", false)).Message
        );
    }
}
