using NirsLab.Devices.Simulator;
using NirsLab.Signal.Layouts;

namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks the 10-5 positions, montage editing and the built-in montages.</summary>
public sealed class MontageTests
{
    private const double NasionToInionMm = TenFive.RadiusMm * 2 * TenFive.RimDegrees * Math.PI / 180;

    [Fact]
    public void The_10_5_system_has_its_345_positions_on_the_head_with_odd_numbers_on_the_left()
    {
        Assert.Equal(345, TenFive.Positions.DistinctBy(site => site.Label.ToUpperInvariant()).Count());
        Assert.All(TenFive.Positions, site =>
        {
            var number = site.Label.LastOrDefault(char.IsDigit);
            Assert.Equal(TenFive.RadiusMm, site.PositionMm.Length(), 1e-9);
            var side = number % 2 == 1 ? -1 : 1;
            var isOnMidline = number == 0;
            Assert.Equal(isOnMidline ? 0 : side, Math.Sign(Math.Round(site.PositionMm.X, 9)));
        });
    }

    [Theory]
    [InlineData("Nz", "Fpz", 10)]
    [InlineData("Nz", "Fz", 30)]
    [InlineData("Nz", "Cz", 50)]
    [InlineData("Pz", "Iz", 30)]
    [InlineData("T9", "t3", 10)]
    [InlineData("Cz", "C3", 20)]
    [InlineData("C4", "C6h", 5)]
    public void Positions_lie_their_share_of_the_way_over_the_head_apart(string from, string to, double percent) =>
        Assert.Equal(
            percent / 100 * NasionToInionMm,
            TenFive.RadiusMm * Math.Acos(TenFive.At(from).Unit().Dot(TenFive.At(to).Unit())),
            1e-6
        );

    [Fact]
    public void A_contour_is_cut_into_equal_steps_from_the_ring_to_the_midline()
    {
        string[] contour = ["FT7", "FC5", "FC3", "FC1", "FCz", "FC2"];
        var steps = contour.Zip(contour.Skip(1), (from, to) => TenFive.At(from).DistanceTo(TenFive.At(to))).ToList();

        Assert.All(steps, step => Assert.Equal(steps[0], step, 1e-9));
    }

    [Fact]
    public void Editing_pairs_neighbours_keeps_short_channels_private_and_keeps_numbers()
    {
        var montage = MontageEditing
            .Blank.WithOptode(OptodeKind.Source, "C3")
            .WithOptode(OptodeKind.Detector, "C1")
            .WithOptode(OptodeKind.Detector, "C4")
            .WithShortDetector(1)
            .WithOptode(OptodeKind.Source, "CP3");

        Assert.Equal([new(1, 1), new(1, 3)], montage.Pairs);
        Assert.Equal(8, montage.DistanceMm(new OptodePair(1, 3))!.Value, 1e-9);
        Assert.Equal([new OptodePair(1, 3)], montage.WithoutOptode(OptodeKind.Detector, 1).Pairs);
        Assert.Equal(
            montage.DistanceMm(new OptodePair(1, 1)),
            montage.Renumbered(OptodeKind.Source, 1, 2).DistanceMm(new OptodePair(2, 1))
        );
        Assert.Contains("taken", Assert.Throws<InputException>(() => montage.WithElectrode("c3")).Message);
    }

    [Theory]
    [InlineData(0, 24)]
    [InlineData(1, 22)]
    [InlineData(2, 31)]
    public async Task A_built_in_montage_is_a_head_of_usable_pairs_that_the_simulated_subject_can_wear(
        int index,
        int longPairs
    )
    {
        var montage = StoredJson.Read<Montage>(StoredJson.Write(BuiltInMontages.All[index].Montage));
        await using var device = await new SimulatorSettings { Montage = montage }.OpenAsync(CancellationToken.None);

        Assert.Equal(longPairs, montage.Pairs.Count(pair => montage.DistanceMm(pair) is > 25 and <= 45));
        Assert.Equal(montage.Pairs.Count - longPairs, montage.Pairs.Count(montage.IsShort));
        Assert.Equal(montage.Pairs, device.Info.Streams[0].Pairs());
        Assert.True(
            montage.IsOnTenFiveHead()
                && HeadLayout.Of(montage, montage.Pairs) is { IsHead: true, OrientationAssumed: false }
        );
    }
}
