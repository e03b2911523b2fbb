namespace NirsLab.Devices.Simulator;

/// <summary>Spoils the channels of faulty optodes and electrodes, and leaves every other value as it was.</summary>
internal sealed class Faults
{
    public const double DetectorCeiling = 4;
    public const double AmplifierLimitMicrovolts = 187_500;

    private const double LooseLevel = 0.1;
    private const double LooseNoiseShare = 0.01;
    private const double DarkLevel = 1e-5;
    private const double NoisyShare = 0.2;
    private const double MainsMicrovolts = 200;

    private readonly (SimulatedFault Fault, int[] Columns)[] _faults;
    private readonly SeededNoise _noise;

    public Faults(IEnumerable<SimulatedFault> faults, StreamInfo stream, int seed)
    {
        _faults =
        [
            .. faults
                .Select(fault => (Fault: fault, Columns: ColumnsOf(fault, stream)))
                .Where(found => found.Columns.Length > 0),
        ];
        _noise = new SeededNoise(seed, $"faults of {stream.Name}");
    }

    /// <exception cref="InputException">The fault cannot happen to a device with these streams.</exception>
    public static void Check(SimulatedFault fault, IReadOnlyList<StreamInfo> streams)
    {
        var name = $"The simulated fault \"{fault.Kind}\" on \"{fault.Target}\"";
        if (!Enum.IsDefined(fault.Kind) || streams.All(stream => ColumnsOf(fault, stream).Length == 0))
        {
            throw new InputException($"{name} {TargetAdvice(fault, streams)}");
        }

        var hasValidSpan = fault.FromSeconds >= 0 && (fault.ToSeconds ?? double.PositiveInfinity) > fault.FromSeconds;
        if (!hasValidSpan)
        {
            throw new InputException($"{name} must begin at 0 s or later, and end after it begins.");
        }
    }

    /// <summary>Applies the faults to a newly made block, in place, and returns that block.</summary>
    public SampleBlock Spoil(SampleBlock block)
    {
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample];
            foreach (var (fault, columns) in _faults)
            {
                if (seconds < fault.FromSeconds || seconds >= fault.ToSeconds)
                {
                    continue;
                }

                foreach (var column in columns)
                {
                    var index = (sample * block.ChannelCount) + column;
                    block.Values[index] = Spoiled(fault.Kind, block[sample, column], seconds);
                }
            }
        }

        return block;
    }

    private static string TargetAdvice(SimulatedFault fault, IReadOnlyList<StreamInfo> streams)
    {
        if (!IsOfElectrode(fault))
        {
            var example = streams[0].Pairs()[0];
            return $"needs a source or detector of the montage, such as S{example.Source} or D{example.Detector}.";
        }

        if (streams.FirstOrDefault(stream => stream.Kind == StreamKind.Eeg) is not { } eeg)
        {
            return "needs an electrode, but EEG is off.";
        }

        return $"needs one of the electrodes {string.Join(", ", eeg.Channels.Select(channel => channel.Name))}.";
    }

    private static bool IsOfElectrode(SimulatedFault fault) =>
        fault.Kind is SimulatedFaultKind.Flat or SimulatedFaultKind.Railed or SimulatedFaultKind.Mains;

    private static int[] ColumnsOf(SimulatedFault fault, StreamInfo stream)
    {
        bool IsTarget(string label) => label.Equals(fault.Target, StringComparison.OrdinalIgnoreCase);
        bool IsAffected(ChannelKey key) =>
            IsOfElectrode(fault)
                ? stream.Kind == StreamKind.Eeg && IsTarget(key.ToString())
                : key is OpticalKey { Pair: var pair }
                    && (IsTarget($"S{pair.Source}") || IsTarget($"D{pair.Detector}"));

        return
        [
            .. stream.Channels.Index().Where(channel => IsAffected(channel.Item.Key)).Select(channel => channel.Index),
        ];
    }

    private double Spoiled(SimulatedFaultKind kind, double value, double seconds) =>
        kind switch
        {
            SimulatedFaultKind.Loose => LooseLevel * Math.Exp(LooseNoiseShare * _noise.Normal()),
            SimulatedFaultKind.Dark => DarkLevel * Math.Abs(_noise.Normal()),
            SimulatedFaultKind.Saturated => DetectorCeiling,
            SimulatedFaultKind.Noisy => Math.Min(DetectorCeiling, value * Math.Exp(NoisyShare * _noise.Normal())),
            SimulatedFaultKind.Flat => 0,
            SimulatedFaultKind.Railed => AmplifierLimitMicrovolts,
            SimulatedFaultKind.Mains => value
                + (MainsMicrovolts * Math.Sin(Math.Tau * Electroencephalogram.MainsHz * seconds)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The fault is unknown."),
        };
}
