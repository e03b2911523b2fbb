using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>Draws a step's trial order, as indices into its conditions, each time that its block runs.</summary>
internal sealed class TrialSequence(TrialsStep step, SeededRandom random, int participant)
{
    private readonly int _count = step.Conditions.Count;
    private long _passes;
    private int _last = -1;
    private int _timesRunning;

    public List<int> Draw()
    {
        var passes = Enumerable.Range(0, step.Repeats);
        var order = passes
            .SelectMany(_ => step.Order == TrialOrder.Counterbalanced ? NextLatinRow() : Enumerable.Range(0, _count))
            .ToList();
        if (step.Order == TrialOrder.Shuffled)
        {
            random.Shuffle(order);
        }

        return step.Order == TrialOrder.ShuffledWithLimit ? DrawWithinLimit() : order;
    }

    /// <summary>Williams's design: over its rows, each condition takes each place, and follows each other one, equally often.</summary>
    private IEnumerable<int> NextLatinRow()
    {
        var rows = _count % 2 == 0 ? _count : 2 * _count;
        var row = (int)((((participant - 1L + _passes++) % rows) + rows) % rows);
        var order = Enumerable
            .Range(0, _count)
            .Select(place => ((place % 2 == 1 ? (place + 1) / 2 : _count - (place / 2)) + row) % _count);
        return row < _count ? order : order.Reverse();
    }

    /// <summary>Draws one trial at a time, from those that leave the rest placeable, so it never has to start again.</summary>
    private List<int> DrawWithinLimit()
    {
        var left = Enumerable.Repeat(step.Repeats, _count).ToArray();
        var order = new List<int>();
        for (var total = step.Repeats * _count; total > 0; total--)
        {
            var allowed = Enumerable.Range(0, _count).Where(condition => CanBeNext(condition, left, total)).ToList();
            var ticket = random.Below(allowed.Sum(condition => left[condition]));
            var next = allowed.First(condition => (ticket -= left[condition]) < 0);
            _timesRunning = next == _last ? _timesRunning + 1 : 1;
            _last = next;
            left[next]--;
            order.Add(next);
        }

        return order;
    }

    private bool CanBeNext(int candidate, int[] left, int total)
    {
        var running = candidate == _last ? _timesRunning + 1 : 1;
        return left[candidate] > 0
            && running <= step.MostInARow
            && Enumerable
                .Range(0, _count)
                .All(condition =>
                {
                    // A condition fits if the others can split what is left of it into short enough runs.
                    var own = left[condition] - (condition == candidate ? 1 : 0);
                    return own <= (step.MostInARow * (total - own)) - (condition == candidate ? running : 0);
                });
    }
}
