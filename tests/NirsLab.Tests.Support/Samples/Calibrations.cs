using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Devices.Simulator;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Calibration recordings of the simulated subject.</summary>
internal static class Calibrations
{
    private static readonly Dictionary<string, Activity> Activities = new()
    {
        ["left"] = Activity.LeftHand,
        ["right"] = Activity.RightHand,
        ["feet"] = Activity.Feet,
    };

    /// <summary>Trials of 10 s, about 30 s apart, in a shuffled order.</summary>
    public static async Task<TrainingRecording> RecordAsync(
        SimulatorSettings settings,
        int seed,
        int trialsEach,
        params string[] labels
    )
    {
        var random = new Random(seed);
        var order = labels.SelectMany(label => Enumerable.Repeat(label, trialsEach)).ToArray();
        random.Shuffle(order);
        List<Marker> cues =
        [
            .. order.Select((label, trial) => new Marker(30 + (30 * trial) + (4 * random.NextDouble()), 10, label)),
        ];
        return new TrainingRecording(
            $"run {seed}",
            $"{seed}",
            await SimulatedFile.RecordAsync(settings, cues[^1].OnsetSeconds + 25, seed, cues, cue => new SubjectTask(
                Activities[cue.Label]
            ))
        );
    }

    public static Training Training(string classes, params TrainingRecording[] recordings) =>
        new(
            DecoderDesign.DefaultFor(
                [.. classes.Split(',').Select(text => DecoderClass.Parse(text, []))],
                [.. recordings.Select(recording => (recording.Streams, recording.Recording.Montage))]
            ),
            recordings,
            "run"
        )
        {
            Permutations = 40,
        };

    public static Training With(this Training training, Func<DecoderDesign, DecoderDesign> change) =>
        training with
        {
            Design = change(training.Design),
        };
}
