using NirsLab.Acquisition.Feed;
using NirsLab.Analysis.Responses;

namespace NirsLab.Acquisition.Processing;

/// <summary>The recursive GLM's t of each pair and condition, once a second, for the live map.</summary>
internal sealed class LiveModel
{
    public LiveModel(
        Lane lane,
        Montage montage,
        IReadOnlyList<string> conditions,
        Func<double, IReadOnlyList<Marker>> cuesUntil
    )
    {
        var hemoglobin = lane.History!.Stream;
        var glm = new RecursiveGlm(hemoglobin, montage, conditions);
        var nextSeconds = double.NegativeInfinity;
        Conditions = conditions;
        Values = new TraceHistory(
            new StreamInfo(
                "t",
                StreamKind.Aux,
                1,
                [
                    .. conditions.SelectMany(
                        (_, condition) =>
                            hemoglobin.Pairs().Select(pair => new Channel(new LabelKey($"{pair}/{condition}"), "t"))
                    ),
                ]
            )
        );
        lane.Listen(block =>
        {
            var seconds = block.TimesSeconds[^1];
            glm.Take(block, cuesUntil(seconds));
            if (seconds >= nextSeconds)
            {
                nextSeconds = seconds + 1;
                Values.Append(
                    new SampleBlock(
                        [seconds],
                        [.. conditions.SelectMany((_, condition) => glm.TValues(condition))],
                        Values.Stream.Channels.Count
                    )
                );
            }
        });
    }

    public IReadOnlyList<string> Conditions { get; }

    public TraceHistory Values { get; }
}
