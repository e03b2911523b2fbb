using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Detectors;
using NirsLab.Analysis.Feedback;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>Says what runs live on a session's first optical stream and its first EEG stream.</summary>
internal sealed record ProcessingChain(
    PipelineDesign Design,
    SlopeDetector Detector,
    double? AgeYears = null,
    DecoderSetup? Decoder = null
)
{
    public static int? OpticalIn(IReadOnlyList<StreamInfo> streams) => IndexOf(streams, stream => stream.IsOptical);

    public static int? EegIn(IReadOnlyList<StreamInfo> streams) =>
        IndexOf(streams, stream => stream.Kind == StreamKind.Eeg);

    /// <summary>Returns the pipeline for a stream, or null if the session has no such stream.</summary>
    public Pipeline? For(IReadOnlyList<StreamInfo> streams, int? index) =>
        index is null ? null : Design.For(streams[index.Value].Kind);

    public PacedPipeline Start(DeviceSet devices, int stream) =>
        new(For(devices.Streams, stream)!, devices.Streams, stream, devices.Montage, AgeYears);

    /// <summary>Refuses a pipeline that does not fit these devices, before the session starts.</summary>
    public void Check(DeviceSet devices)
    {
        try
        {
            if (OpticalIn(devices.Streams) is { } optical)
            {
                Start(devices, optical);
            }

            if (EegIn(devices.Streams) is { } eeg)
            {
                Start(devices, eeg);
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
            var design = Decoder!.Decoder.Design;
            var decidesOnTrials = Decoder.StepSeconds is null;
            if (decidesOnTrials && cueLabels is not null && !cueLabels.Any(label => design.ClassOf(label) >= 0))
            {
                var labels = string.Join(" and ", design.Classes.SelectMany(entry => entry.Labels));
                throw new InputException(
                    $"It is to decide on trials of {labels}, and there are none. "
                        + "Choose another protocol, or a sliding window."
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

    /// <summary>Starts the feedback, or throws if it does not fit these devices or this decoder.</summary>
    public FeedbackRun StartFeedback(
        FeedbackPlan plan,
        DeviceSet devices,
        Func<double, IReadOnlyList<Marker>> cuesUntil
    )
    {
        try
        {
            (Pipeline, StreamInfo)? hemoglobin = null;
            var followsDecoder = plan.Setup.Design.FollowsDecoder(hasDecoder: Decoder is not null);
            if (!followsDecoder && OpticalIn(devices.Streams) is { } optical)
            {
                hemoglobin = (For(devices.Streams, optical)!, Start(devices, optical).Run.Output);
            }
            var feedback = new FeedbackRun(
                plan.Setup.Design,
                plan.Setup.IsSham,
                plan.Yoked,
                Decoder?.Decoder.Design,
                hemoglobin,
                devices.Montage,
                cuesUntil
            );
            if (feedback.FollowsDecoder && Decoder!.StepSeconds is null)
            {
                throw new InputException("It needs the decoder to decide twice a second, not once a trial.");
            }

            return feedback;
        }
        catch (InputException error)
        {
            throw new InputException($"The feedback does not fit this session. {error.Message}", error);
        }
    }

    public DecoderRun StartDecoder(DeviceSet devices, Func<double, double, IEnumerable<Marker>> cuesIn) =>
        Decoder!.Decoder.Start(devices.Streams, devices.Montage, AgeYears, Decoder.StepSeconds, cuesIn);

    private static int? IndexOf(IReadOnlyList<StreamInfo> streams, Func<StreamInfo, bool> matches)
    {
        for (var index = 0; index < streams.Count; index++)
        {
            if (matches(streams[index]))
            {
                return index;
            }
        }

        return null;
    }
}
