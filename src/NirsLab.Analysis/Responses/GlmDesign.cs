using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>The regressors that all channels share: drift, and one for each condition that can be estimated.</summary>
internal sealed class GlmDesign
{
    // Faster terms would hide slow noise from the noise model, and make block designs look surer than they are.
    private const double SecondsPerDriftTerm = 300;

    // Prewhitening takes care of the rest of a long recording's drift, at far less cost.
    private const int MostDriftTerms = 12;

    // A trial cut off by the end of the recording, or long before its start, leaves less of a response than this.
    private const double LeastPeak = 0.02;
    private const double HighVarianceInflation = 10;

    private readonly List<string> _conditions = [];
    private readonly List<double[]> _responses = [];
    private readonly List<string> _notices = [];

    public GlmDesign(double[] timesSeconds, IReadOnlyList<Marker> trials, ResponseShape shape)
    {
        var spanSeconds = timesSeconds[^1] - timesSeconds[0];
        var terms = (int)Math.Clamp(spanSeconds / SecondsPerDriftTerm, 1, MostDriftTerms);
        Drift =
        [
            .. Enumerable
                .Range(0, terms + 1)
                .Select(term =>
                    Array.ConvertAll(timesSeconds, seconds =>
                        double.CosPi(term * (seconds - timesSeconds[0]) / spanSeconds)
                    )
                ),
        ];
        foreach (
            var condition in trials
                .GroupBy(trial => trial.Label)
                .OrderBy(condition => condition.Key, StringComparer.Ordinal)
        )
        {
            Add(condition.Key, ResponseModel.At(timesSeconds, condition, shape));
        }

        if (_conditions.Count == 0)
        {
            throw new InputException($"GLM: no condition can be estimated. {_notices[0]}");
        }

        NoteOverlap();
        _notices.AddRange(
            _conditions
                .Where(condition => trials.Count(trial => trial.Label == condition) == 1)
                .Select(condition =>
                    $"The condition \"{condition}\" has one trial, so its estimate includes whatever else happened at that moment."
                )
        );
        if (trials.Count(ResponseModel.IsBrief) is > 0 and var brief)
        {
            _notices.Add(
                $"{brief} of {trials.Count} markers have no duration or a very short one, and are modelled as lasting {ResponseModel.ShortestTaskSeconds} s."
            );
        }
    }

    public double[][] Drift { get; }

    public IReadOnlyList<string> Conditions => _conditions;

    /// <summary>For each condition, with a peak of 1.</summary>
    public IReadOnlyList<double[]> Responses => _responses;

    public IReadOnlyList<string> Notices => _notices;

    private void Add(string condition, double[] response)
    {
        var peak = response.Max();
        var column = Drift.Length + _responses.Count;
        if (peak < LeastPeak)
        {
            _notices.Add(
                $"The condition \"{condition}\" is left out: none of its trials has its response within the data."
            );
        }
        else if (!new NormalEquations(Symmetric.Gram([.. Drift, .. _responses, response]), column + 1).Keeps(column))
        {
            _notices.Add(
                $"The condition \"{condition}\" is left out: its timing cannot be told from the baseline or from other conditions, whose estimates include it."
            );
        }
        else
        {
            _conditions.Add(condition);
            _responses.Add(Array.ConvertAll(response, value => value / peak));
        }
    }

    private void NoteOverlap()
    {
        var equations = new NormalEquations(Symmetric.Gram([.. Drift, .. _responses]), Drift.Length + _responses.Count);
        for (var condition = 0; condition < _conditions.Count; condition++)
        {
            var response = _responses[condition];
            var column = Drift.Length + condition;
            var spread =
                TensorPrimitives.SumOfSquares<double>(response) - (Math.Pow(response.Sum(), 2) / response.Length);
            if (spread * equations.Inverse(column)[column] > HighVarianceInflation)
            {
                _notices.Add(
                    $"The condition \"{_conditions[condition]}\" is nearly collinear with drift or other conditions, so its estimate against rest is uncertain. If a marker stands for rest, compare the other conditions with that marker instead."
                );
            }
        }
    }
}
