using NirsLab.Devices.Simulator;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks the size, place and time course of the simulated subject's responses.</summary>
public sealed class EvokedResponseTests
{
    [Theory]
    [InlineData(100, 1e-5)]
    [InlineData(10, 1e-5)]
    [InlineData(2, 1e-4)]
    public void The_balloon_reaches_its_check_values(int rateHz, double tolerance)
    {
        var balloon = new Balloon();
        (int Seconds, bool IsActive, double Deoxyhemoglobin, double Volume)[] phases =
        [
            (5, true, 0.81209, 1.11773),
            (5, true, 0.79016, 1.21385),
            (10, false, 1.01820, 1.03316),
        ];
        foreach (var (seconds, isActive, deoxyhemoglobin, volume) in phases)
        {
            for (var step = 0; step < seconds * rateHz; step++)
            {
                balloon.Advance(isActive, 1.0 / rateHz);
            }

            Assert.Equal(deoxyhemoglobin, balloon.Deoxyhemoglobin, tolerance);
            Assert.Equal(volume, balloon.Volume, tolerance);
        }
    }

    [Theory]
    [InlineData(Activity.LeftHand, 1)]
    [InlineData(Activity.RightHand, -1)]
    public void A_hand_acts_most_on_the_other_side_and_less_when_imagined(Activity hand, int otherSide)
    {
        var overt = After10Seconds(new(hand));
        var imagined = After10Seconds(new(hand, Imagined: true));

        var peak = overt.MaxBy(entry => entry.Change.HboMicromolar);
        Assert.Equal(otherSide, Math.Sign(peak.Path.MidpointMm.X));
        Assert.Equal(0.5, peak.Change.HboMicromolar, 0.02);
        Assert.Equal(-0.15, peak.Change.HbrMicromolar, 0.01);
        Assert.InRange(
            overt.Where(entry => entry.Path.MidpointMm.X * otherSide < 0).Max(entry => entry.Change.HboMicromolar),
            0.1,
            0.2
        );
        Assert.Equal(0.4 * peak.Change.HboMicromolar, imagined.Max(entry => entry.Change.HboMicromolar), 1e-9);
        Assert.All(overt.Where(entry => entry.Path.IsShort), entry => Assert.Equal(default, entry.Change));
    }

    [Fact]
    public void Other_tasks_act_where_they_should()
    {
        static Point3 Peak(Activity activity) =>
            After10Seconds(new(activity)).MaxBy(entry => entry.Change.HboMicromolar).Path.MidpointMm;

        Assert.InRange(Peak(Activity.Feet).DistanceTo(new Point3(0, 0, Head.RadiusMm)), 0, 20);
        Assert.True(Math.Abs(Peak(Activity.Tongue).X) > Math.Abs(Peak(Activity.BothHands).X));
        Assert.InRange(Peak(Activity.Mental).Y, 70, 90);
        Assert.All(After10Seconds(new(Activity.None)), entry => Assert.Equal(default, entry.Change));
    }

    [Fact]
    public void A_response_waits_for_its_cue_and_fades_after_it()
    {
        var subject = new SimulatedSubject(Cap.Standard, 10, seed: 1, time =>
            time is >= 20 and < 30 ? new SubjectTask(Activity.BothHands) : null
        );
        double StrongestAt(double seconds)
        {
            subject.SampleUntil(seconds);
            return Enumerable
                .Range(0, Cap.Standard.Paths.Count)
                .Max(path => Math.Abs(subject.Evoked(path).HboMicromolar));
        }

        Assert.Equal(0, StrongestAt(20));
        Assert.InRange(StrongestAt(30), 0.48, 0.52);
        Assert.InRange(StrongestAt(55), 0, 0.01);
    }

    private static (LightPath Path, HemoglobinChange Change)[] After10Seconds(SubjectTask task)
    {
        var subject = new SimulatedSubject(Cap.Standard, 10, seed: 1, _ => task);
        subject.SampleUntil(10);
        return [.. Cap.Standard.Paths.Select((path, index) => (path, subject.Evoked(index)))];
    }
}
