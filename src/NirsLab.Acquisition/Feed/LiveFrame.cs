namespace NirsLab.Acquisition.Feed;

/// <summary>Carries what is new for one viewer.</summary>
/// <param name="Setup">The description of the traces, in the first frame only.</param>
/// <param name="Markers">All recent markers if any has changed, and otherwise null.</param>
public sealed record LiveFrame(
    double NowSeconds,
    LiveSetup? Setup,
    IReadOnlyList<TraceChunk> Chunks,
    IReadOnlyList<Marker>? Markers
);

/// <summary>Tells a viewer which traces will come, and how to draw them.</summary>
/// <param name="Traces">By key: "hemoglobin", "detector", "decoder", "model" and "raw", for those that exist.</param>
public sealed record LiveSetup(
    IReadOnlyDictionary<string, TraceSetup> Traces,
    MapSetup? Map,
    DetectorSetup? Detector,
    bool DecoderSlides
);

/// <summary>Describes the rate and the channels of one trace.</summary>
public sealed record TraceSetup(double RateHz, IReadOnlyList<TraceChannel> Channels);

/// <summary>Says where one channel of a trace is drawn.</summary>
/// <param name="Row">Channels of one row are drawn together, such as a pair's HbO and HbR.</param>
/// <param name="Part">What tells this channel from the others in its row.</param>
public sealed record TraceChannel(string Row, string Part, string Unit);

/// <summary>Holds the slope detector's settings that its chart shows.</summary>
public sealed record DetectorSetup(double ThresholdSd, double CalibrationSeconds);

/// <summary>Carries consecutive points of one trace as raw bytes.</summary>
/// <param name="Times">Float64 seconds.</param>
/// <param name="Values">Float32, all channels of one point after another.</param>
public sealed record TraceChunk(string Trace, byte[] Times, byte[] Values);
