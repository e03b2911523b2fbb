using NirsLab.Devices.Simulator;

namespace NirsLab.Devices;

public sealed record SimulatorSettings(double RateHz = 10) : DeviceSettings
{
    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => RateHz is >= 2 and <= 100
        ? Task.FromResult<IDevice>(new SimulatorDevice(RateHz))
        : Task.FromException<IDevice>(new InputException($"The simulated subject cannot be sampled at {RateHz} Hz. Choose 2 to 100 Hz."));
}
