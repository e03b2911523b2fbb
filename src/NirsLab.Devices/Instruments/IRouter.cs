namespace NirsLab.Devices.Instruments;

/// <summary>Turns a device's raw channels into a session's streams.</summary>
internal interface IRouter
{
    IReadOnlyList<StreamInfo> Streams { get; }

    Montage Montage { get; }

    IEnumerable<DeviceOutput> Route(SampleBlock raw);
}
