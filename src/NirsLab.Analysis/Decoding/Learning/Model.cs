using System.Numerics.Tensors;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Everything that is learned: channels, spatial filters, scaling and the classifier. <see cref="Fit"/> is the only place where that happens.</summary>
/// <param name="Gains">Each feature's, after its centre is taken off.</param>
/// <param name="Rule">Null when training found no sound channel.</param>
internal sealed record Model(
    Source[] Sources,
    FeatureMap[] Maps,
    double[] Centres,
    double[] Gains,
    LinearRule? Rule = null
)
{
    private const double MostMissing = 0.5;

    /// <summary>Turns scores into probabilities. It changes no decision.</summary>
    public double Sharpness { get; init; } = 1;

    public static Model Fit(DecoderDesign design, Source[] sources, IReadOnlyList<Trial> training, int[] labels)
    {
        var maps = Array.ConvertAll(sources, source =>
            Learn(design, source, [.. training.Select(trial => trial[source])], labels)
        );
        double[][] rows = [.. training.Select(trial => Joined(sources, maps, trial.Summaries))];
        var model = Scaling(
            sources,
            maps,
            rows,
            labels,
            design.Classes.Count,
            [.. maps.Select((map, place) => map.Features(training[0][sources[place]]).Length)]
        );
        Array.ForEach(rows, model.Scale);
        return model with
        {
            Rule =
                rows[0].Length == 0 ? null
                : design.Classifier is ClassifierKind.Logistic or ClassifierKind.Svm
                    ? MarginClassifier.Fit(
                        rows,
                        labels,
                        [.. training.Select(trial => trial.Cue)],
                        design.Classes.Count,
                        design.Classifier == ClassifierKind.Logistic
                    )
                : Lda.Fit(rows, labels, design.Classes.Count, design.Classifier == ClassifierKind.CautiousLda),
        };
    }

    public static double[] Probabilities(double[] scores, double sharpness)
    {
        var odds = Array.ConvertAll(scores, score => Math.Exp(sharpness * (score - scores.Max())));
        return Array.ConvertAll(odds, own => own / odds.Sum());
    }

    /// <summary>The source that has too many bad channels to decide on, if any.</summary>
    /// <param name="summaries">By <see cref="Source"/>.</param>
    public Source? TooBad(double[]?[] summaries)
    {
        for (var place = 0; place < Sources.Length; place++)
        {
            if (Maps[place].MissingShare(summaries[(int)Sources[place]]!) > MostMissing)
            {
                return Sources[place];
            }
        }

        return null;
    }

    /// <summary>Null when it abstains.</summary>
    public double[]? Scores(double[]?[] summaries)
    {
        if (Rule is null || TooBad(summaries) is not null)
        {
            return null;
        }

        var row = Joined(Sources, Maps, summaries);
        Scale(row);
        return Rule.Scores(row);
    }

    private static FeatureMap Learn(DecoderDesign design, Source source, double[][] summaries, int[] labels) =>
        source switch
        {
            Source.Eeg => SpatialFilters.Learn(summaries, labels, design.Classes.Count, design.Eeg!),
            Source.Motion => PickedFeatures.Present(summaries, summaries[0].Length),
            _ => PickedFeatures.OfPairs(summaries, labels, design.RestClass(), design.Optical!),
        };

    private static double[] Joined(Source[] sources, FeatureMap[] maps, double[]?[] summaries) =>
        sources.Length == 1
            ? maps[0].Features(summaries[(int)sources[0]]!)
            : [.. sources.SelectMany((source, place) => maps[place].Features(summaries[(int)source]!))];

    /// <summary>To unit spread within the classes; and each source to the same total, or a few EEG features would drown among the optical ones.</summary>
    private static Model Scaling(
        Source[] sources,
        FeatureMap[] maps,
        double[][] rows,
        int[] labels,
        int classCount,
        int[] widths
    )
    {
        var width = rows[0].Length;
        var sums = new double[classCount * width];
        var counts = new double[classCount * width];
        var squares = new double[width];
        for (var row = 0; row < rows.Length; row++)
        {
            var values = rows[row];
            var first = labels[row] * width;
            for (var feature = 0; feature < values.Length; feature++)
            {
                if (values[feature] is var value && double.IsFinite(value))
                {
                    sums[first + feature] += value;
                    counts[first + feature]++;
                    squares[feature] += value * value;
                }
            }
        }

        var centres = new double[width];
        var gains = new double[width];
        var start = 0;
        foreach (var own in widths)
        {
            for (var feature = start; feature < start + own; feature++)
            {
                var within = squares[feature];
                var count = 0.0;
                for (var cell = feature; cell < sums.Length; cell += width)
                {
                    var mean = sums[cell] / counts[cell];
                    within = within - (mean * sums[cell]);
                    count = count + counts[cell];
                    centres[feature] = centres[feature] + (mean / classCount);
                }

                // A feature that is constant, or that one class never had, is switched off.
                (gains[feature], centres[feature]) =
                    within > 1e-12 * squares[feature]
                        ? (Math.Sqrt(count / within * width / widths.Length / own), centres[feature])
                        : (0, 0);
            }

            start += own;
        }

        return new Model(sources, maps, centres, gains);
    }

    /// <summary>A missing feature takes the middle between the classes, and so speaks for none.</summary>
    private void Scale(double[] row)
    {
        TensorPrimitives.Subtract<double>(row, Centres, row);
        TensorPrimitives.Multiply<double>(row, Gains, row);
        for (var feature = 0; feature < row.Length; feature++)
        {
            row[feature] = double.IsFinite(row[feature]) ? row[feature] : 0;
        }
    }
}
