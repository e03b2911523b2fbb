using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Fits a recursive GLM during a session, and gives the live map a t-value for each pair and condition.
/// </summary>
internal sealed class LiveGlm
{
    private const double UpdateSeconds = 1;
    private readonly StreamProcessor _optical;
    private readonly RecursiveGlm _glm;
    private readonly Func<double, IReadOnlyList<Marker>> _cuesUntil;
    private double _nextUpdateSeconds = double.NegativeInfinity;

    public LiveGlm(
        StreamProcessor optical,
        Pipeline pipeline,
        Montage montage,
        IReadOnlyList<string> conditions,
        Func<double, IReadOnlyList<Marker>> cuesUntil
    )
    {
        var hemoglobin = optical.History!.Stream;
        _optical = optical;
        _glm = new RecursiveGlm(hemoglobin, montage, conditions, pipeline);
        _cuesUntil = cuesUntil;
        Conditions = conditions;

        var channels = new List<Channel>();
        for (var condition = 0; condition < conditions.Count; condition++)
        {
            foreach (var pair in hemoglobin.Pairs())
            {
                channels.Add(new Channel(new LabelKey($"{pair}/{condition}"), "t"));
            }
        }

        Values = new TraceHistory(new StreamInfo("t", StreamKind.Aux, 1 / UpdateSeconds, channels));
    }

    public IReadOnlyList<string> Conditions { get; }

    /// <summary>This holds the t-values: all pairs of the first condition, then those of the next.</summary>
    public TraceHistory Values { get; }

    public void Start(Processor processor) =>
        _optical.Listen(processor.Isolated<SampleBlock>("The t-map is off", Take));

    private void Take(SampleBlock hemoglobin)
    {
        var seconds = hemoglobin.TimesSeconds[^1];
        _glm.Take(hemoglobin, _cuesUntil(seconds));
        if (seconds >= _nextUpdateSeconds)
        {
            _nextUpdateSeconds = seconds + UpdateSeconds;
            var tValues = Enumerable.Range(0, Conditions.Count).SelectMany(condition => _glm.TValues(condition));
            Values.Append(new SampleBlock([seconds], [.. tValues], Values.Stream.Channels.Count));
        }
    }
}
