using System.Numerics.Tensors;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Responses;

/// <summary>The regressors that all channels share: drift, and one for each condition that can be estimated.</summary>
internal sealed class GlmDesign
{
    // Faster terms would hide slow noise from the noise model, and make block designs look more significant than they
    // are.
    private const double SecondsPerDriftTerm = 300;

    // Prewhitening takes care of the rest of a long recording's drift, at far less cost.
    private const int MaxDriftTerms = 12;

    // A trial cut off by the end of the recording, or long before its start, leaves less of a response than this.
    private const double MinPeak = 0.02;
    private const double HighVarianceInflation = 10;

    private readonly List<string> _conditions = [];
    private readonly List<double[]> _responses = [];
    private readonly List<string> _notices = [];

    public GlmDesign(double[] timesSeconds, IReadOnlyList<Marker> trials, ResponseShape shape)
    {
        Drift = CosineDrift(timesSeconds);
        var byCondition = trials.GroupBy(trial => trial.Label).OrderBy(group => group.Key, StringComparer.Ordinal);
        foreach (var condition in byCondition)
        {
            Add(condition.Key, ResponseModel.At(timesSeconds, condition, shape));
        }

        if (_conditions.Count == 0)
        {
            throw new InputException($"GLM: no condition can be estimated. {_notices[0]}");
        }

        NoteCollinearity();
        foreach (var condition in _conditions)
        {
            if (trials.Count(trial => trial.Label == condition) == 1)
            {
                _notices.Add(
                    $"The condition \"{condition}\" has one trial, so its estimate "
                        + "includes whatever else happened at that moment."
                );
            }
        }

        var brief = trials.Count(ResponseModel.IsBrief);
        if (brief > 0)
        {
            _notices.Add(
                $"{brief} of {trials.Count} markers have no duration or a very short one, and are "
                    + $"modelled as lasting {ResponseModel.MinTaskSeconds} s."
            );
        }
    }

    public double[][] Drift { get; }

    public IReadOnlyList<string> Conditions => _conditions;

    /// <summary>Each condition's expected response, with a peak of 1.</summary>
    public IReadOnlyList<double[]> Responses => _responses;

    public IReadOnlyList<string> Notices => _notices;

    /// <summary>Returns a constant, and slow cosines over the recording.</summary>
    private static double[][] CosineDrift(double[] timesSeconds)
    {
        var spanSeconds = timesSeconds[^1] - timesSeconds[0];
        var terms = (int)Math.Clamp(spanSeconds / SecondsPerDriftTerm, 1, MaxDriftTerms);
        double[] Cosine(int term) =>
            Array.ConvertAll(timesSeconds, seconds => double.CosPi(term * (seconds - timesSeconds[0]) / spanSeconds));

        return [.. Enumerable.Range(0, terms + 1).Select(Cosine)];
    }

    /// <summary>Returns whether a response adds anything to the regressors so far.</summary>
    private bool IsIndependent(double[] response)
    {
        double[][] columns = [.. Drift, .. _responses, response];
        var equations = new NormalEquations(Symmetric.Gram(columns), columns.Length);
        return equations.Keeps(columns.Length - 1);
    }

    private void Add(string condition, double[] response)
    {
        var peak = response.Max();

        if (peak < MinPeak)
        {
            _notices.Add(
                $"The condition \"{condition}\" is left out: none of its trials has its response within the data."
            );
        }
        else if (!IsIndependent(response))
        {
            _notices.Add(
                $"The condition \"{condition}\" is left out: its timing cannot be told from the "
                    + "baseline or from other conditions, whose estimates include it."
            );
        }
        else
        {
            _conditions.Add(condition);
            _responses.Add(Array.ConvertAll(response, value => value / peak));
        }
    }

    private void NoteCollinearity()
    {
        var equations = new NormalEquations(Symmetric.Gram([.. Drift, .. _responses]), Drift.Length + _responses.Count);
        for (var condition = 0; condition < _conditions.Count; condition++)
        {
            var response = _responses[condition];
            var column = Drift.Length + condition;
            var squaredSum = Math.Pow(response.Sum(), 2);
            var squaresAboutMean = TensorPrimitives.SumOfSquares<double>(response) - (squaredSum / response.Length);
            var varianceInflation = squaresAboutMean * equations.Inverse(column)[column];
            if (varianceInflation > HighVarianceInflation)
            {
                _notices.Add(
                    $"The condition \"{_conditions[condition]}\" is nearly collinear with drift or other "
                        + "conditions, so its estimate against rest is uncertain. If a marker stands for rest, "
                        + "compare the other conditions with that marker instead."
                );
            }
        }
    }
}
