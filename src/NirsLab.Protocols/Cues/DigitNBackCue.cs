using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>A series of digits. A target equals the digit n before; in 0-back, the digit that the instruction names.</summary>
internal sealed record DigitNBackCue(
    int N,
    int Digits = 20,
    double ShowSeconds = 0.5,
    double GapSeconds = 1.5,
    double TargetRate = 0.3
) : CueDesign
{
    private const int TargetKey = (int)Side.Left;
    private const int OtherKey = (int)Side.Right;

    internal override bool NeedsInstruction => N == 0;

    internal override int ItemCount => Digits;

    internal override void Validate(Fields fields)
    {
        fields.Range("N", N, 0, 9);
        fields.Range("Digits", Digits, Math.Clamp(N, 0, 9) + 1, 500);
        fields.Seconds("Digit shown (s)", ShowSeconds, most: 60);
        fields.Seconds("Gap (s)", GapSeconds, most: 60);
        fields.TargetRate(TargetRate, Digits, N);
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var places = Enumerable.Range(N, Digits - N).ToArray();
        random.Shuffle(places);
        var targets = places.Take(random.Round(TargetRate * Digits)).ToHashSet();
        var named = random.Below(10);
        var digits = new int[Digits];
        for (var place = 0; place < Digits; place++)
        {
            int? match =
                N == 0 ? named
                : place >= N ? digits[place - N]
                : null;
            digits[place] =
                match is not { } digit ? random.Below(10)
                : targets.Contains(place) ? digit
                : (digit + 1 + random.Below(9)) % 10;
        }

        var itemSeconds = ShowSeconds + GapSeconds;
        var stimuli = digits.Select(
            (digit, place) =>
                new Stimulus(
                    place * itemSeconds,
                    ShowSeconds,
                    itemSeconds,
                    new Cue($"{digit}"),
                    Answering.Side,
                    targets.Contains(place) ? TargetKey : OtherKey
                )
                {
                    TargetAnswer = TargetKey,
                }
        );
        return new DrawnTask(
            Digits * itemSeconds,
            fixation,
            [.. stimuli],
            new Cue($"{N}-back") { Detail = N == 0 ? $"Target: {named}" : null }
        );
    }
}
