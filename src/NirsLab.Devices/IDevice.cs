namespace NirsLab.Devices;

internal interface IDevice : IAsyncDisposable
{
    DeviceInfo Info { get; }

    /// <summary>Yields samples and markers as they come, and ends when the source does.</summary>
    IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, CancellationToken cancellation);
}
