using CsCheck;
using NirsLab.Protocols;
using NirsLab.Protocols.Design;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks the orders in which trials are drawn.</summary>
public sealed class OrderTests
{
    [Fact]
    public void Every_order_gives_each_condition_its_count_in_each_repeat_of_a_block() =>
        Gen.Select(
                Gen.Int[2, 8],
                Gen.Int[1, 10],
                Gen.Int[1, 4],
                Gen.Enum<TrialOrder>(),
                Gen.Int,
                Gen.Int[1, int.MaxValue]
            )
            .Sample(
                (conditions, repeats, blocks, order, seed, participant) =>
                {
                    var counts = Designs
                        .Of(Designs.Trials(conditions, repeats) with { Order = order }, blocks)
                        .Expand(seed, participant)
                        .Tasks()
                        .CountBy(task => (task.Block, task.Condition));

                    Assert.Equal(Enumerable.Repeat(repeats, conditions * blocks), counts.Select(count => count.Value));
                },
                iter: 500
            );

    [Fact]
    public void A_limit_on_repeats_holds_across_the_repeats_of_a_block() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[1, 12], Gen.Int[1, 6], Gen.Int[1, 3], Gen.Int)
            .Sample(
                (conditions, repeats, blocks, limit, seed) =>
                {
                    var order = Order(
                        Designs.Trials(conditions, repeats) with
                        {
                            Order = TrialOrder.ShuffledWithLimit,
                            MaxInARow = limit,
                        },
                        blocks,
                        seed
                    );

                    Assert.DoesNotContain(order.Index(), start =>
                        order.Skip(start.Index).TakeWhile(name => name == start.Item).Count() > limit
                    );
                },
                iter: 1000
            );

    [Fact]
    public void A_limit_leaves_every_order_within_it_possible()
    {
        var step = Designs.Trials(2, 3) with { Order = TrialOrder.ShuffledWithLimit, MaxInARow = 2 };

        // Of the 20 orders of AAABBB, six have three in a row.
        Assert.Equal(
            14,
            Enumerable.Range(1, 1000).Select(seed => string.Concat(Order(step, 1, seed))).Distinct().Count()
        );
    }

    [Fact]
    public void Over_a_round_of_participants_each_condition_takes_each_place_and_follows_each_other_equally_often() =>
        Gen.Select(Gen.Int[2, 9], Gen.Int[1, 1000], Gen.Int)
            .Sample(
                (conditions, first, seed) =>
                {
                    var times = conditions % 2 == 0 ? 1 : 2;
                    var step = Designs.Trials(conditions, 1) with { Order = TrialOrder.Counterbalanced };
                    var orders = Enumerable
                        .Range(first, times * conditions)
                        .Select(participant => Order(step, 1, seed, participant))
                        .ToList();

                    var places = orders.SelectMany(order => order.Index());
                    Assert.Equal(
                        Enumerable.Repeat(times, conditions * conditions),
                        places.CountBy(place => place).Select(count => count.Value)
                    );
                    var successions = orders.SelectMany(order => order.Zip(order.Skip(1)));
                    Assert.Equal(
                        Enumerable.Repeat(times, conditions * (conditions - 1)),
                        successions.CountBy(pair => pair).Select(count => count.Value)
                    );
                }
            );

    [Fact]
    public void A_fixed_order_is_the_one_listed() =>
        Assert.Equal(
            ["c1", "c0", "c1", "c0"],
            Order(Designs.Trials(2, 2) with { Conditions = ["c1", "c0"], Order = TrialOrder.Fixed }, 1, seed: 5)
        );

    [Fact]
    public void A_seed_decides_everything_also_after_the_protocol_has_been_stored() =>
        Gen.Select(Gen.OneOf(BuiltInProtocols.All.ToArray()), Gen.Int)
            .Sample(
                (protocol, seed) =>
                    Assert.Equal(
                        StoredJson.Write(protocol.Expand(seed)),
                        StoredJson.Write(StoredJson.Read<Protocol>(StoredJson.Write(protocol)).Expand(seed))
                    ),
                iter: 50
            );

    // A seed is published with a study. If this fails, stored seeds no longer give the sessions that they gave.
    [Fact]
    public void Seeds_keep_their_meaning()
    {
        var hands = BuiltInProtocols.Named("left-right-hand").Expand(7).Trials().ToList();
        var digits = BuiltInProtocols.Named("n-back-digits").Expand(7).Tasks()[1].Stimuli;
        var tiles = BuiltInProtocols.Named("n-back-spatial").Expand(7).Tasks()[1].Stimuli;
        var limited = Order(Designs.Trials(3, 4) with { Order = TrialOrder.ShuffledWithLimit }, 1, seed: 7);

        Assert.Equal("rrrrrllrlllrrlll", string.Concat(hands.Select(trial => trial.Label[0])));
        Assert.Equal(635.155, hands[^1].OnsetSeconds, 1e-9);
        Assert.Equal("24602462626610907979", string.Concat(digits.Select(digit => digit.Cue!.Text)));
        Assert.Equal("343224031406343776", string.Concat(tiles.Select(trial => trial.Expected)));
        Assert.Equal("102110102202", string.Concat(limited.Select(name => name[1])));
    }

    private static List<string> Order(TrialsStep step, int blocks, int seed, int participant = 1) =>
        [.. Designs.Of(step, blocks).Expand(seed, participant).Trials().Select(trial => trial.Label)];
}
