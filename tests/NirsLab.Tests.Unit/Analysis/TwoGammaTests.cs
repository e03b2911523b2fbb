using NirsLab.Analysis.Responses;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks the two-gamma response model against its closed form.</summary>
public sealed class TwoGammaTests
{
    [Fact]
    public void The_response_is_the_sum_of_each_trials_closed_form()
    {
        Marker[] trials = [new(-4, 6, "a"), new(10.3, 15, "a"), new(30, 100, "a")];

        var response = TwoGamma.ResponseTo(trials, 0.7, 400);

        foreach (var (sample, actual) in response.Index())
        {
            var seconds = 0.7 * sample;
            var expected = trials.Sum(trial =>
                Step(seconds - trial.OnsetSeconds) - Step(seconds - trial.OnsetSeconds - trial.DurationSeconds)
            );
            Assert.Equal(expected, actual, 1e-10);
        }
    }

    [Fact]
    public void A_brief_event_peaks_after_five_seconds_and_dips_near_sixteen()
    {
        var response = TwoGamma.ResponseTo([new(0, 0.01, "a")], 0.05, 800);

        Assert.Equal(5, 0.05 * Array.IndexOf(response, response.Max()), 0.06);
        Assert.Equal(15.75, 0.05 * Array.IndexOf(response, response.Min()), 0.06);
    }

    private static double Step(double seconds) =>
        seconds <= 0 ? 0 : ((6 * Erlang(6, seconds)) - Erlang(16, seconds)) / 5;

    // For a whole shape k, the gamma distribution function is 1 − exp(−t) Σ tⁿ/n! over n < k.
    private static double Erlang(int shape, double seconds)
    {
        var sum = 0.0;
        var term = 1.0;
        for (var n = 1; n <= shape; n++)
        {
            sum += term;
            term = term * seconds / n;
        }

        return 1 - (Math.Exp(-seconds) * sum);
    }
}
