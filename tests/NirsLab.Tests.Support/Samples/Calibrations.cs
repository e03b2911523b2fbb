using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Devices.Simulator;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Makes calibration recordings of the simulated subject, and trains on them.</summary>
internal static class Calibrations
{
    private static readonly Dictionary<string, Activity> Activities = new()
    {
        ["left"] = Activity.LeftHand,
        ["right"] = Activity.RightHand,
        ["feet"] = Activity.Feet,
    };

    /// <summary>Records trials of 10 s, about 30 s apart, in a shuffled order.</summary>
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
        var seconds = cues[^1].OnsetSeconds + 25;
        var recording = await SimulatedFile.RecordAsync(settings, seconds, seed, cues, TaskOf);
        return new TrainingRecording($"run {seed}", Group: $"{seed}", recording);

        static SubjectTask TaskOf(Marker cue) => new(Activities[cue.Label]);
    }

    /// <summary>Returns a quick training of the default design, for classes such as <c>left,right,rest</c>.</summary>
    public static Training Training(string classes, params TrainingRecording[] recordings)
    {
        var parsed = classes.Split(',').Select(text => DecoderClass.Parse(text, known: []));
        var contents = recordings.Select(recording => (recording.Streams, recording.Recording.Montage));
        var design = DecoderDesign.DefaultFor([.. parsed], [.. contents]);
        return new Training(design, recordings, GroupNoun: "run") { Permutations = 40 };
    }

    public static Training With(this Training training, Func<DecoderDesign, DecoderDesign> change) =>
        training with
        {
            Design = change(training.Design),
        };
}
