using NirsLab.Analysis;
using NirsLab.Signal;

namespace NirsLab.Acquisition;

/// <summary>The live pipeline and detector, and the stream that they work on.</summary>
internal sealed record ProcessingChain(int Stream, Pipeline Pipeline, SlopeDetector Detector)
{
    /// <summary>Null when there is no optical stream.</summary>
    public static ProcessingChain? Default(DeviceSet devices) => devices.Streams.Index()
        .Where(stream => stream.Item.IsOptical)
        .Select(stream => new ProcessingChain(stream.Index, Pipeline.Live(stream.Item), new SlopeDetector()))
        .FirstOrDefault();
}
