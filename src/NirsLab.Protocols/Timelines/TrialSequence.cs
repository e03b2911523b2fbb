using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Timelines;

/// <summary>Draws a step's trial order, as indices into its conditions, each time that its block runs.</summary>
internal sealed class TrialSequence(TrialsStep step, SeededRandom random, int participant)
{
    private readonly int _count = step.Conditions.Count;
    private long _passes;
    private int _last = -1;
    private int _timesInARow;

    public List<int> Draw()
    {
        if (step.Order == TrialOrder.ShuffledWithLimit)
        {
            return DrawWithinLimit();
        }

        var order = new List<int>();
        for (var pass = 0; pass < step.Repeats; pass++)
        {
            order.AddRange(step.Order == TrialOrder.Counterbalanced ? NextLatinRow() : Enumerable.Range(0, _count));
        }

        if (step.Order == TrialOrder.Shuffled)
        {
            random.Shuffle(order);
        }

        return order;
    }

    /// <summary>
    /// Returns the next row of Williams's design. Over its rows, each condition takes each place, and follows each
    /// other one, equally often.
    /// </summary>
    private IEnumerable<int> NextLatinRow()
    {
        // An odd number of conditions needs each row's mirror image too.
        var rows = _count % 2 == 0 ? _count : 2 * _count;
        var rowNumber = participant - 1L + _passes;
        var row = (int)(((rowNumber % rows) + rows) % rows);
        _passes++;

        // The first row is 0, 1, n − 1, 2, n − 2 and so on, and each later row adds one.
        int InFirstRow(int place) => place % 2 == 1 ? (place + 1) / 2 : _count - (place / 2);

        var order = Enumerable.Range(0, _count).Select(place => (InFirstRow(place) + row) % _count);
        return row < _count ? order : order.Reverse();
    }

    /// <summary>
    /// Draws one trial at a time. It only draws conditions after which the remaining trials can still keep to the
    /// limit, so it never has to start again.
    /// </summary>
    private List<int> DrawWithinLimit()
    {
        var left = Enumerable.Repeat(step.Repeats, _count).ToArray();
        var order = new List<int>();
        for (var total = step.Repeats * _count; total > 0; total--)
        {
            var allowed = Enumerable.Range(0, _count).Where(condition => CanBeNext(condition, left, total)).ToList();
            var next = DrawWeighted(allowed, left);
            _timesInARow = next == _last ? _timesInARow + 1 : 1;
            _last = next;
            left[next]--;
            order.Add(next);
        }

        return order;
    }

    /// <summary>Draws one of the allowed conditions, in proportion to its trials that are left.</summary>
    private int DrawWeighted(List<int> allowed, int[] left)
    {
        var ticket = random.Below(allowed.Sum(condition => left[condition]));
        var index = 0;
        while (ticket >= left[allowed[index]])
        {
            ticket -= left[allowed[index]];
            index++;
        }

        return allowed[index];
    }

    private bool CanBeNext(int candidate, int[] left, int total)
    {
        var timesInARow = candidate == _last ? _timesInARow + 1 : 1;
        if (left[candidate] <= 0 || timesInARow > step.MaxInARow)
        {
            return false;
        }

        // A condition still fits if the others can split what is left of it into short enough stretches.
        for (var condition = 0; condition < _count; condition++)
        {
            var isCandidate = condition == candidate;
            var remaining = isCandidate ? left[condition] - 1 : left[condition];
            var stretches = total - remaining;
            var room = (step.MaxInARow * stretches) - (isCandidate ? timesInARow : 0);
            if (remaining > room)
            {
                return false;
            }
        }

        return true;
    }
}
