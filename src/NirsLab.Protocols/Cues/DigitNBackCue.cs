using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Cues;

/// <summary>
/// Shows a series of digits. A target equals the digit n before, or in 0-back the digit that the instruction names.
/// </summary>
public sealed record DigitNBackCue(
    int N,
    int Digits = 20,
    double ShowSeconds = 0.5,
    double GapSeconds = 1.5,
    double TargetRate = 0.3
) : CueDesign
{
    private const int TargetKey = (int)Side.Left;
    private const int OtherKey = (int)Side.Right;
    private const int MaxN = 9;
    private const int MaxDigits = 500;

    internal override bool NeedsInstruction => N == 0;

    internal override int ItemCount => Digits;

    internal override void Validate(FieldValidator fields)
    {
        fields.Range("N", N, 0, MaxN);
        fields.Range("Digits", Digits, Math.Clamp(N, 0, MaxN) + 1, MaxDigits);
        fields.Seconds("Digit shown (s)", ShowSeconds, max: 60);
        fields.Seconds("Gap (s)", GapSeconds, max: 60);
        fields.TargetRate(TargetRate, Digits, N);
    }

    internal override DrawnTask Draw(SeededRandom random, double taskSeconds, Cue fixation)
    {
        var places = Enumerable.Range(N, Digits - N).ToArray();
        random.Shuffle(places);
        var targets = places.Take(random.Round(TargetRate * Digits)).ToHashSet();
        var zeroBackTarget = random.Below(10);
        var digits = new int[Digits];
        for (var place = 0; place < Digits; place++)
        {
            var isTarget = targets.Contains(place);
            if (N == 0)
            {
                digits[place] = isTarget ? zeroBackTarget : DrawOtherThan(zeroBackTarget, random);
            }
            else if (place < N)
            {
                digits[place] = random.Below(10);
            }
            else
            {
                var earlier = digits[place - N];
                digits[place] = isTarget ? earlier : DrawOtherThan(earlier, random);
            }
        }

        var stimuli = digits.Select((digit, place) => StimulusFor(digit, place, targets.Contains(place)));
        var instruction = new Cue($"{N}-back") { Detail = N == 0 ? $"Target: {zeroBackTarget}" : null };
        return new DrawnTask(Digits * (ShowSeconds + GapSeconds), fixation, [.. stimuli], instruction);
    }

    /// <summary>Draws one of the nine other digits, each equally likely.</summary>
    private static int DrawOtherThan(int digit, SeededRandom random) => (digit + 1 + random.Below(9)) % 10;

    private Stimulus StimulusFor(int digit, int place, bool isTarget)
    {
        var itemSeconds = ShowSeconds + GapSeconds;
        var expected = isTarget ? TargetKey : OtherKey;
        var cue = new Cue($"{digit}");
        return new Stimulus(place * itemSeconds, ShowSeconds, itemSeconds, cue, Answering.Side, expected)
        {
            TargetAnswer = TargetKey,
        };
    }
}
