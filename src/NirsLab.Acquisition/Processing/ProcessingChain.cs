using NirsLab.Analysis;
using NirsLab.Signal;

namespace NirsLab.Acquisition;

/// <summary>What runs live on a session's first optical stream and its first EEG stream.</summary>
internal sealed record ProcessingChain(PipelineDesign Design, SlopeDetector Detector, double? AgeYears = null)
{
    public static int? OpticalIn(IReadOnlyList<StreamInfo> streams) => IndexOf(streams, stream => stream.IsOptical);

    public static int? EegIn(IReadOnlyList<StreamInfo> streams) => IndexOf(streams, stream => stream.Kind == StreamKind.Eeg);

    public Pipeline? For(IReadOnlyList<StreamInfo> streams, int? index) => index is null ? null : Design.For(streams[index.Value].Kind);

    public PacedPipeline Start(DeviceSet devices, int stream) => new(For(devices.Streams, stream)!, devices.Streams, stream, devices.Montage, AgeYears);

    /// <summary>Refuses a pipeline that does not fit these devices, before the subject's time is spent.</summary>
    public void Check(DeviceSet devices)
    {
        try
        {
            foreach (var index in new[] { OpticalIn(devices.Streams), EegIn(devices.Streams) }.OfType<int>())
            {
                Start(devices, index);
            }
        }
        catch (InputException error)
        {
            throw new InputException($"The pipeline '{Design.Name}' does not fit this session. {error.Message}", error);
        }
    }

    private static int? IndexOf(IReadOnlyList<StreamInfo> streams, Func<StreamInfo, bool> matches) =>
        streams.Index().Where(stream => matches(stream.Item)).Select(stream => (int?)stream.Index).FirstOrDefault();
}
