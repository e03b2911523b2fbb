using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks what makes a protocol invalid, and what is only advised against.</summary>
public sealed class RulesTests
{
    private static readonly TrialsStep ValidStep = Designs.Trials(2, 15);

    private static readonly Dictionary<string, Protocol> Invalid = new()
    {
        ["Name"] = Designs.Of(ValidStep) with { Name = " " },
        ["Description"] = Designs.Of(ValidStep) with { Description = "a\0b" },
        ["Blocks"] = Designs.Of(Designs.Trials(2, 1000), blockRepeats: 1000),
        ["Block 1, Repeats"] = Designs.Of(ValidStep, blockRepeats: 0),
        ["Block 1, step 2, Task (s)"] = Designs.Of(ValidStep with { TaskSeconds = double.NaN }),
        ["Block 1, step 2, Rest to (s)"] = Designs.Of(ValidStep with { RestMaxSeconds = 14 }),
        ["Block 1, step 2, Between trials"] = Designs.Of(ValidStep with { Between = "absent" }),
        ["Block 1, step 2, Order"] = Designs.Of(Designs.Trials(1, 5) with { Order = TrialOrder.ShuffledWithLimit }),
        ["Block 1, step 2, Instruction (s)"] = Designs.Of(ValidStep, cue: new DigitNBackCue(0)),
        ["Condition 1, Cue"] = Designs.WithCue(new DisplayCue(" ")),
        ["Condition 1, Image"] = Designs.WithCue(new DisplayCue { Image = new("../catalog.db", "a.png") }),
        ["Condition 1, N"] = Designs.WithCue(new DigitNBackCue(int.MaxValue)),
        ["Condition 1, Targets (%)"] = Designs.WithCue(new SpatialNBackCue(3, 6, TargetRate: 0.6)),
        ["Condition 1, Subtract to"] = Designs.WithCue(new ArithmeticCue(SubtractFrom: 10, SubtractTo: 10)),
    };

    public static TheoryData<string> Fields => [.. Invalid.Keys];

    [Theory]
    [MemberData(nameof(Fields))]
    public void An_invalid_protocol_names_the_one_field_and_does_not_expand(string field)
    {
        Assert.Equal(field, Assert.Single(Invalid[field].Problems()).Field);
        Assert.StartsWith($"{field}: ", Assert.Throws<InputException>(() => Invalid[field].Expand(1)).Message);
    }

    [Theory]
    [InlineData(10, 15, 25, null)]
    [InlineData(10, 10, 10, null)]
    [InlineData(10, 9, 20, "too short")]
    [InlineData(5, 5, 5, "too short", "Mayer")]
    [InlineData(5, 3, 7, "too short")]
    [InlineData(1, 10, 10, "Mayer")]
    public void Timing_is_advised_on(double task, double restFrom, double restTo, params string[]? expected)
    {
        var advice = ProtocolAdvice.For(
            Designs.Of(ValidStep with { TaskSeconds = task, RestMinSeconds = restFrom, RestMaxSeconds = restTo })
        );

        Assert.Equal(expected?.Length ?? 0, advice.Count);
        Assert.All(advice.Zip(expected ?? []), pair => Assert.Contains(pair.Second, pair.First.Message));
    }

    [Fact]
    public void Too_few_trials_are_those_at_which_70_percent_could_be_chance()
    {
        // By the binomial tail, 12 of 17 has p = 0.072 and 14 of 20 has p = 0.058; from 21 on, 70% stays below 0.05.
        Assert.Equal("Trials", Assert.Single(ProtocolAdvice.For(Designs.Of(Designs.Trials(2, 10)))).Field);
        Assert.Empty(ProtocolAdvice.For(Designs.Of(Designs.Trials(2, 11))));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 0)]
    public void An_instruction_with_no_time_is_pointed_out(double seconds, int expected)
    {
        var protocol = Designs.Of(ValidStep with { InstructionSeconds = seconds });

        var advice = ProtocolAdvice.For(
            protocol with
            {
                Conditions = [.. protocol.Conditions.Select(condition => condition with { Instruction = "Get ready" })],
            }
        );

        Assert.Equal(
            expected,
            advice.Count(finding => finding.Field.EndsWith(", Instruction", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void An_unused_condition_and_a_missing_opening_rest_are_pointed_out() =>
        Assert.Equal(
            ["Opening rest", "Condition 3"],
            ProtocolAdvice
                .For(Designs.Of(Designs.Trials(3, 15)) with { Blocks = [new("", 1, [ValidStep])] })
                .Select(advice => advice.Field)
        );
}
