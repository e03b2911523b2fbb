using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>
/// Shows eight tiles in a ring, seven coloured and one dark, reshuffled each trial. The answer is the target colour's
/// tile when it has held its place for n + 1 trials running, and else the dark one.
/// </summary>
public sealed record SpatialNBackCue(int N, int Trials = 18, double TrialSeconds = 6, double TargetRate = 0.25)
    : CueDesign
{
    private const int PointsPerLevel = 10;
    private const int Penalty = 5;
    private const int MaxN = 9;
    private const int MaxTrials = 500;
    private static readonly TileColour[] Colours = Enum.GetValues<TileColour>();

    internal override bool NeedsInstruction => N > 0;

    internal override int ItemCount => Trials;

    internal override void Validate(FieldValidator fields)
    {
        fields.Range("N", N, 0, MaxN);
        fields.Range("Trials", Trials, Math.Clamp(N, 0, MaxN) + 1, MaxTrials);
        fields.Seconds("Trial (s)", TrialSeconds, max: 60);
        fields.TargetRate(TargetRate, Trials, N);
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var target = N == 0 ? TileColour.Dark : random.OneOf([.. Colours.Where(colour => colour != TileColour.Dark)]);
        var stimuli = new List<Stimulus>();
        var place = random.Below(Colours.Length);
        foreach (var length in DrawStayLengths(random))
        {
            // The target colour moves to a different place for each stay.
            place = (place + 1 + random.Below(Colours.Length - 1)) % Colours.Length;
            for (var held = 0; held < length; held++)
            {
                var tiles = Colours.Where(colour => colour != target).ToList();
                random.Shuffle(tiles);
                tiles.Insert(place, target);
                var isTarget = N > 0 && held >= N;
                var expected = isTarget ? place : tiles.IndexOf(TileColour.Dark);
                var offsetSeconds = stimuli.Count * TrialSeconds;
                var ring = new Cue { Tiles = tiles };
                var stimulus = new Stimulus(offsetSeconds, TrialSeconds, TrialSeconds, ring, Answering.Tile, expected)
                {
                    TargetAnswer = N > 0 ? place : null,
                    Points = new Points(PointsPerLevel * (N + 1), -Penalty),
                };
                stimuli.Add(stimulus);
            }
        }

        return new DrawnTask(Trials * TrialSeconds, fixation, stimuli, new Cue($"{N}-back") { Swatch = target });
    }

    /// <summary>
    /// Draws the length of each stay, which is the number of trials in a row that the target colour keeps one place.
    /// Every trial of a stay beyond the first n is a target.
    /// </summary>
    private List<int> DrawStayLengths(SeededRandom random)
    {
        var stays = new List<int>();
        var targets = N > 0 ? random.Round(TargetRate * Trials) : 0;
        if (targets > 0)
        {
            // There are as many separate stays as fit, since a second target in one stay is easier than the first.
            var stayCount = Math.Min(targets, (Trials - targets) / N);
            stays.AddRange(Enumerable.Repeat(N + 1, stayCount));
            for (var extra = stays.Count; extra < targets; extra++)
            {
                stays[random.Below(stays.Count)]++;
            }
        }

        // The remaining trials are stays that are too short to hold a target.
        var trialsLeft = Trials - stays.Sum();
        while (trialsLeft > 0)
        {
            var length = 1 + random.Below(Math.Clamp(N, 1, trialsLeft));
            stays.Add(length);
            trialsLeft -= length;
        }

        random.Shuffle(stays);
        return stays;
    }
}
