using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NirsLab.Formats;
using NirsLab.Web.Cli;

namespace NirsLab.Benchmarks;

/// <summary>An hour's recording from SNIRF to SNIRF, by whole processes of NirsLab and of MNE in turn.</summary>
internal static class OfflineSpeed
{
    private const int Pairs = 51;
    private const int RateHz = 10;
    private const int Samples = 3600 * RateHz;
    private const int Rounds = 5;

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
            List<Timing> ourRuns = [],
                mneRuns = [];
            for (var round = 0; round < Rounds; round++)
            {
                ourRuns.Add(await TimeAsync(ours));
                mneRuns.AddRange(hasMne ? [await TimeAsync(mne)] : []);
            }

            var ourSeconds = Report("NirsLab", ourRuns);
            if (hasMne)
            {
                Console.WriteLine(
                    $"NirsLab is {Report("MNE", mneRuns) / ourSeconds:0.0} times as fast. The results differ "
                        + $"by at most {Difference(PathOf("ours"), PathOf("mne")):0.0e0} of a channel's peak."
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Pulse, Mayer waves and noise, with a shift or a spike about twice a minute.</summary>
    private static Recording Hour()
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
                values[(sample * 2 * Pairs) + channel] = Math.Exp(
                    level + Jolt() + (0.005 * Wave(1.1)) + (0.003 * Wave(0.1)) + Normal.Sample(random, 0, 0.002)
                );
            }
        }

        var numbers = Enumerable.Range(1, Pairs).ToArray();
        Optode[] Row(char letter, double x) =>
            [
                .. numbers.Select(number => new Optode(
                    number,
                    $"{letter}{number}",
                    new Point3(x, (3 * number) - 75, 80),
                    null
                )),
            ];
        Channel[] channels =
        [
            .. from number in numbers
            from nm in new[] { 760.0, 850 }
            select new Channel(new WavelengthKey(new OptodePair(number, number), nm), Units.Arbitrary),
        ];
        var samples = new SampleBlock(
            [.. Enumerable.Range(0, Samples).Select(sample => (double)sample / RateHz)],
            values,
            channels.Length
        );
        return new Recording(
            [new RecordedStream(new StreamInfo("Intensity", StreamKind.Intensity, RateHz, channels), samples)],
            new Montage(Row('S', -15), Row('D', 15)),
            []
        )
        {
            StartedUtc = DateTime.UnixEpoch.AddYears(50),
        };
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
        var cpuBefore = ChildrensCpuSeconds();
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true }
        )!;
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(errors);
        }

        return new Timing(Stopwatch.GetElapsedTime(began).TotalSeconds, ChildrensCpuSeconds() - cpuBefore);
    }

    // .NET cannot ask a process that has ended. Linux adds its user and system time to its parent's account, in
    // hundredths of a second.
    private static double ChildrensCpuSeconds() =>
        OperatingSystem.IsLinux()
            ? File.ReadAllText("/proc/self/stat")
                .Split(')')[^1]
                .Split(' ')[14..16]
                .Sum(ticks => double.Parse(ticks, CultureInfo.InvariantCulture)) / 100
            : double.NaN;

    private static double Report(string name, List<Timing> runs)
    {
        var seconds = runs.Select(run => run.Seconds).ToArray();
        Console.WriteLine(
            $"{name}: median {seconds.Median():0.00} s ({seconds.Min():0.00} to {seconds.Max():0.00}), with "
                + $"{runs.Select(run => run.CpuSeconds).Median():0.00} s of CPU."
        );
        return seconds.Median();
    }

    private static double Difference(string ourPath, string mnePath)
    {
        var ours = RecordingFiles.Read(ourPath).Main;
        var mne = RecordingFiles.Read(mnePath).Main;
        return ours
            .Info.Channels.Select(
                (channel, index) =>
                {
                    var expected = mne.Samples.Column(mne.Info.IndexOf(channel.Key));
                    return expected.Zip(ours.Samples.Column(index), (left, right) => left - right).MaximumAbsolute()
                        / expected.MaximumAbsolute();
                }
            )
            .Maximum();
    }

    private sealed record Timing(double Seconds, double CpuSeconds);
}
