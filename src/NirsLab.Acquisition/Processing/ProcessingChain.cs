using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Detectors;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>What runs live on a session's first optical stream and its first EEG stream.</summary>
internal sealed record ProcessingChain(
    PipelineDesign Design,
    SlopeDetector Detector,
    double? AgeYears = null,
    DecoderUse? Decoder = null
)
{
    public static int? OpticalIn(IReadOnlyList<StreamInfo> streams) => IndexOf(streams, stream => stream.IsOptical);

    public static int? EegIn(IReadOnlyList<StreamInfo> streams) =>
        IndexOf(streams, stream => stream.Kind == StreamKind.Eeg);

    public Pipeline? For(IReadOnlyList<StreamInfo> streams, int? index) =>
        index is null ? null : Design.For(streams[index.Value].Kind);

    public PacedPipeline Start(DeviceSet devices, int stream) =>
        new(For(devices.Streams, stream)!, devices.Streams, stream, devices.Montage, AgeYears);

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

    /// <summary>Refuses a decoder that does not fit these devices, or that would never decide.</summary>
    /// <param name="cueLabels">Null for a preview, which has no cues.</param>
    public void CheckDecoder(DeviceSet devices, IEnumerable<string>? cueLabels)
    {
        try
        {
            StartDecoder(devices, (_, _) => []);
            if (
                Decoder!.StepSeconds is null
                && cueLabels?.Any(label => Decoder.Decoder.Design.ClassOf(label) >= 0) == false
            )
            {
                throw new InputException(
                    $"It is to decide on trials of {string.Join(" and ", Decoder.Decoder.Design.Classes.SelectMany(entry => entry.Labels))}, and there are none. Choose another protocol, or a sliding window."
                );
            }
        }
        catch (InputException error)
        {
            throw new InputException(
                $"The decoder '{Decoder!.Name}' does not fit this session. {error.Message}",
                error
            );
        }
    }

    /// <summary>Refuses feedback that does not fit these devices or this decoder.</summary>
    public FeedbackRun StartFeedback(
        FeedbackPlan plan,
        DeviceSet devices,
        Func<double, IReadOnlyList<Marker>> cuesUntil
    )
    {
        try
        {
            (Pipeline, StreamInfo)? hemoglobin =
                OpticalIn(devices.Streams) is { } optical && !plan.Use.Design.FollowsDecoder(Decoder is not null)
                    ? (For(devices.Streams, optical)!, Start(devices, optical).Run.Output)
                    : null;
            var run = new FeedbackRun(
                plan.Use.Design,
                plan.Use.IsSham,
                plan.Yoked,
                Decoder?.Decoder.Design,
                hemoglobin,
                devices.Montage,
                cuesUntil
            );
            if (run.FollowsDecoder && Decoder!.StepSeconds is null)
            {
                throw new InputException("It needs the decoder to decide twice a second, not once a trial.");
            }

            return run;
        }
        catch (InputException error)
        {
            throw new InputException($"The feedback does not fit this session. {error.Message}", error);
        }
    }

    public DecoderRun StartDecoder(DeviceSet devices, Func<double, double, IEnumerable<Marker>> cuesIn) =>
        Decoder!.Decoder.Start(devices.Streams, devices.Montage, AgeYears, Decoder.StepSeconds, cuesIn);

    private static int? IndexOf(IReadOnlyList<StreamInfo> streams, Func<StreamInfo, bool> matches) =>
        streams.Index().Where(stream => matches(stream.Item)).Select(stream => (int?)stream.Index).FirstOrDefault();
}
