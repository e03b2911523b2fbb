namespace NirsLab.Signal.Quality;

/// <summary>Finds electrodes that are flat, railed, swamped by mains, or far too large for a brain.</summary>
internal static class EegQuality
{
    private const double FlatMicrovolts = 0.5;
    private const double RailMicrovolts = 1000;
    private const double RailedShare = 0.25;
    private const double FairMainsMicrovolts = 20;
    private const double BadMainsMicrovolts = 50;
    private const double NoisyMicrovolts = 200;

    public static QualityReport Assess(StreamInfo stream, SampleBlock window) =>
        new(
            window.TimesSeconds[^1],
            [.. stream.Channels.Select((channel, column) => Judge(channel.Name, window.Column(column), stream.RateHz))]
        );

    private static SiteQuality Judge(string name, double[] values, double rateHz)
    {
        var known = 0;
        var sum = 0.0;
        var lowest = double.PositiveInfinity;
        var highest = double.NegativeInfinity;
        foreach (var value in values.AsSpan())
        {
            if (double.IsFinite(value))
            {
                known++;
                sum += value;
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
        }

        var isMostlyMissing = 2 * known < values.Length;
        if (isMostlyMissing)
        {
            return new SiteQuality(name, Grade.Bad, Fault.Missing);
        }

        // The best straight line is taken off, since a DC amplifier's slow drift is no noise.
        var atRail = 0;
        var mean = sum / known;
        var middle = (values.Length - 1) / 2.0;
        var firstMoment = 0.0;
        for (var index = 0; index < values.Length; index++)
        {
            var isExtreme = values[index] == lowest || values[index] == highest;
            if (isExtreme && Math.Abs(values[index]) >= RailMicrovolts)
            {
                atRail++;
            }

            values[index] = double.IsFinite(values[index]) ? values[index] - mean : 0;
            firstMoment += values[index] * (index - middle);
        }

        // The divisor is the sum of (index − middle)², which for n values is n·(n² − 1) / 12.
        var slope = 12 * firstMoment / (values.Length * (Math.Pow(values.Length, 2) - 1));
        var squares = 0.0;
        for (var index = 0; index < values.Length; index++)
        {
            values[index] -= slope * (index - middle);
            squares += values[index] * values[index];
        }

        var rms = Math.Sqrt(squares / known);
        var mains = Math.Max(Amplitude(values, hertz: 50, rateHz), Amplitude(values, hertz: 60, rateHz));
        var (grade, fault) = Classify(atRail >= RailedShare * known, rms, mains);
        return new SiteQuality(name, grade, fault) { RmsMicrovolts = rms, MainsMicrovolts = mains };
    }

    private static (Grade Grade, Fault Fault) Classify(bool isRailed, double rmsMicrovolts, double mainsMicrovolts)
    {
        if (isRailed)
        {
            return (Grade.Bad, Fault.Railed);
        }

        if (rmsMicrovolts < FlatMicrovolts)
        {
            return (Grade.Bad, Fault.Flat);
        }

        if (mainsMicrovolts >= BadMainsMicrovolts)
        {
            return (Grade.Bad, Fault.Mains);
        }

        if (rmsMicrovolts > NoisyMicrovolts)
        {
            return (Grade.Bad, Fault.Noisy);
        }

        if (mainsMicrovolts >= FairMainsMicrovolts)
        {
            return (Grade.Fair, Fault.Mains);
        }

        return (Grade.Good, Fault.None);
    }

    /// <summary>
    /// Returns the amplitude at one frequency by Goertzel's recurrence, or 0 above the Nyquist frequency.
    /// </summary>
    private static double Amplitude(double[] values, double hertz, double rateHz)
    {
        if (hertz >= rateHz / 2)
        {
            return 0;
        }

        var coefficient = 2 * Math.Cos(2 * Math.PI * hertz / rateHz);
        var last = 0.0;
        var before = 0.0;
        foreach (var value in values)
        {
            var next = value + (coefficient * last) - before;
            before = last;
            last = next;
        }

        var power = (last * last) + (before * before) - (coefficient * last * before);
        return 2 * Math.Sqrt(Math.Max(0, power)) / values.Length;
    }
}
