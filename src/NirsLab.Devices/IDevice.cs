namespace NirsLab.Devices;

/// <summary>Represents an open device, whether real, replayed or simulated.</summary>
public interface IDevice : IAsyncDisposable
{
    DeviceInfo Info { get; }

    /// <summary>Yields samples and markers as they come, and ends when the device does.</summary>
    IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, CancellationToken cancellation);
}
