using System.ComponentModel;
using System.Diagnostics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NirsLab.Benchmarks.Load;
using NirsLab.Formats;
using NirsLab.Web.Cli;

namespace NirsLab.Benchmarks;

/// <summary>
/// Times the processing of an hour's recording from SNIRF to SNIRF, by whole processes of NirsLab and of MNE in turn.
/// </summary>
internal static class OfflineSpeed
{
    private const int Pairs = 51;
    private const int RateHz = 10;
    private const int Samples = 3600 * RateHz;
    private const int Rounds = 5;
    private const double PulseHz = 1.1;
    private const double MayerWaveHz = 0.1;

    public static async Task RunAsync()
    {
        var folder = Directory.CreateTempSubdirectory("nirslab-offline-");
        try
        {
            string PathOf(string name) => Path.Combine(folder.FullName, $"{name}.snirf");
            RecordingFiles.Write(Hour(), PathOf("in"));
            string[] ours =
            [
                "dotnet",
                typeof(CommandLine).Assembly.Location,
                "process",
                PathOf("in"),
                PathOf("ours"),
                "--step",
                "od",
                "tddr",
                "hb:ppf=6",
                "bandpass:phase=zero",
            ];
            string[] mne =
            [
                Environment.GetEnvironmentVariable("NIRSLAB_PYTHON") ?? "python3",
                Path.Combine(AppContext.BaseDirectory, "offline_mne.py"),
                PathOf("in"),
                PathOf("mne"),
            ];

            // The first run of each is not counted: it fills the file cache.
            await TimeAsync(ours);
            var hasMne = await WorksAsync(mne);
            var ourTimings = new List<Timing>();
            var mneTimings = new List<Timing>();
            for (var round = 0; round < Rounds; round++)
            {
                ourTimings.Add(await TimeAsync(ours));
                if (hasMne)
                {
                    mneTimings.Add(await TimeAsync(mne));
                }
            }

            var ourSeconds = Report("NirsLab", ourTimings);
            if (hasMne)
            {
                var mneSeconds = Report("MNE", mneTimings);
                var difference = MaxDifference(PathOf("ours"), PathOf("mne"));
                Console.WriteLine(
                    $"NirsLab is {mneSeconds / ourSeconds:0.0} times as fast. The results differ "
                        + $"by at most {difference:0.0e0} of a channel's peak."
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Recording Hour()
    {
        var channels = new List<Channel>();
        for (var number = 1; number <= Pairs; number++)
        {
            var pair = new OptodePair(number, number);
            channels.Add(new Channel(new WavelengthKey(pair, 760), Units.Arbitrary));
            channels.Add(new Channel(new WavelengthKey(pair, 850), Units.Arbitrary));
        }

        var times = Enumerable.Range(0, Samples).Select(sample => (double)sample / RateHz).ToArray();
        var samples = new SampleBlock(times, Intensities(), channels.Count);
        var info = new StreamInfo("Intensity", StreamKind.Intensity, RateHz, [.. channels]);
        var montage = new Montage(Row('S', xMm: -15), Row('D', xMm: 15));
        return new Recording([new RecordedStream(info, samples)], montage, [])
        {
            StartedUtc = DateTime.UnixEpoch.AddYears(50),
        };
    }

    private static Optode[] Row(char letter, double xMm)
    {
        var optodes = new Optode[Pairs];
        for (var number = 1; number <= Pairs; number++)
        {
            var position = new Point3(xMm, (3 * number) - 75, 80);
            optodes[number - 1] = new Optode(number, $"{letter}{number}", position, null);
        }

        return optodes;
    }

    /// <summary>Returns a pulse, Mayer waves and noise, with a shift or a spike about twice a minute.</summary>
    private static double[] Intensities()
    {
        var random = new Random(1);
        var values = new double[Samples * 2 * Pairs];
        for (var channel = 0; channel < 2 * Pairs; channel++)
        {
            var level = 0.0;
            var phase = 2 * Math.PI * random.NextDouble();
            for (var sample = 0; sample < Samples; sample++)
            {
                double Wave(double hertz) => Math.Sin((2 * Math.PI * hertz * sample / RateHz) + phase);
                double Jolt() => random.Next(60 * RateHz) == 0 ? Normal.Sample(random, 0, 0.05) : 0;
                level += Jolt();
                var spike = Jolt();
                var pulse = 0.005 * Wave(PulseHz);
                var mayerWave = 0.003 * Wave(MayerWaveHz);
                var noise = Normal.Sample(random, 0, 0.002);
                values[(sample * 2 * Pairs) + channel] = Math.Exp(level + spike + pulse + mayerWave + noise);
            }
        }

        return values;
    }

    private static async Task<bool> WorksAsync(string[] mne)
    {
        try
        {
            await TimeAsync(mne);
            return true;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            await Console.Error.WriteLineAsync(
                $"MNE is left out. Set NIRSLAB_PYTHON to a Python that has MNE and h5py. {error.Message}"
            );
            return false;
        }
    }

    private static async Task<Timing> TimeAsync(string[] command)
    {
        var began = Stopwatch.GetTimestamp();
        var cpuBefore = ChildCpuSeconds();
        var startInfo = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true };
        using var process = Process.Start(startInfo)!;
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(errors);
        }

        return new Timing(Stopwatch.GetElapsedTime(began).TotalSeconds, ChildCpuSeconds() - cpuBefore);
    }

    // .NET cannot ask a process that has ended, but Linux adds its user and system time to its parent's account.
    private static double ChildCpuSeconds() =>
        OperatingSystem.IsLinux() ? ProcessTimes.Read(Environment.ProcessId)!.EndedChildrenSeconds : double.NaN;

    /// <summary>Prints a program's timings, and returns their median in seconds.</summary>
    private static double Report(string name, List<Timing> timings)
    {
        var seconds = timings.Select(timing => timing.Seconds).ToArray();
        var cpuSeconds = timings.Select(timing => timing.CpuSeconds).Median();
        Console.WriteLine(
            $"{name}: median {seconds.Median():0.00} s ({seconds.Min():0.00} to {seconds.Max():0.00}), with "
                + $"{cpuSeconds:0.00} s of CPU."
        );
        return seconds.Median();
    }

    /// <summary>Returns the largest difference between two results, as a share of its channel's peak.</summary>
    private static double MaxDifference(string ourPath, string mnePath)
    {
        var ours = RecordingFiles.Read(ourPath).Main;
        var mne = RecordingFiles.Read(mnePath).Main;
        var shares = new List<double>();
        foreach (var (index, channel) in ours.Info.Channels.Index())
        {
            var expected = mne.Samples.Column(mne.Info.IndexOf(channel.Key));
            var differences = expected.Zip(ours.Samples.Column(index), (left, right) => left - right);
            shares.Add(differences.MaximumAbsolute() / expected.MaximumAbsolute());
        }

        return shares.Maximum();
    }

    /// <summary>Holds the elapsed time and the CPU time of one process.</summary>
    private sealed record Timing(double Seconds, double CpuSeconds);
}
