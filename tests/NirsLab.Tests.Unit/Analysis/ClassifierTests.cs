using System.Text.Json;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Analysis.Statistics;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>Checks classifiers, features and accuracy against scikit-learn, SciPy and closed forms.</summary>
public sealed class ClassifierTests
{
    private static readonly JsonElement Reference = JsonDocument
        .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Analysis/Reference/decoding.json")))
        .RootElement;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_classifiers_and_the_ROC_area_equal_scikit_learn_with_many_and_with_few_features(int index)
    {
        var expected = Reference.GetProperty("cases")[index];
        var rows = expected.GetProperty("rows").Deserialize<double[][]>()!;
        var labels = expected.GetProperty("labels").Deserialize<int[]>()!;
        const double Strength = 0.3;
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        var data = new LabelledFeatures(rows, labels, Cues: all, ClassCount: 2);
        var gram = Symmetric.Gram(rows);

        AssertScores("lda", new ShrinkageLda().Fit(data), 1e-9);
        AssertScores("logistic", new LogisticRegression().FitAt(Strength, data, gram, all), 1e-6);
        AssertScores("svm", new LinearSvm().FitAt(Strength, data, gram, all), 5e-3);

        var tied = rows.Zip(labels).ToLookup(row => row.Second, row => Math.Round(row.First[0]));
        Assert.Equal(expected.GetProperty("area").GetDouble(), Roc.Of(tied[1], tied[0])!.Area, 1e-12);

        void AssertScores(string name, LinearRule rule, double tolerance)
        {
            foreach (var (row, margin) in rows.Zip(expected.GetProperty(name).Deserialize<double[]>()!))
            {
                var scores = rule.Scores(row);
                Assert.Equal(margin, scores[0] - scores[1], tolerance);
            }
        }
    }

    [Fact]
    public void Spatial_patterns_equal_SciPys_and_make_up_for_an_electrode_that_a_neighbour_repeats()
    {
        var expected = Reference.GetProperty("patterns");
        var covariances = expected.GetProperty("covariances").Deserialize<double[][]>()!;

        var features = SpatialFilters.Learn(covariances, [0, 1], 2, new EegFeatures()).Features(covariances[0]);

        Assert.All(features.Zip(expected.GetProperty("features").Deserialize<double[]>()!), feature =>
            Assert.Equal(feature.Second, feature.First, 1e-9)
        );

        // A seventh electrode repeats the first of the six.
        const int Size = 7;
        const int Copy = Size - 1;
        static double[] WithCopy(double[] covariance)
        {
            var cells = Enumerable.Range(0, Size * Size).Select(cell => (Row: cell / Size, Column: cell % Size));
            return [.. cells.Select(cell => covariance[(cell.Row % Copy * Copy) + (cell.Column % Copy)])];
        }

        var repeated = Array.ConvertAll(covariances, WithCopy);
        var map = SpatialFilters.Learn(repeated, [0, 1], 2, new EegFeatures());
        var copyMissing = repeated[0]
            .Select((value, cell) => cell / Size == Copy || cell % Size == Copy ? double.NaN : value);
        var without = map.Features([.. copyMissing]);
        Assert.All(without.Zip(map.Features(repeated[0])), feature => Assert.Equal(feature.Second, feature.First, 0.1));
    }

    [Fact]
    public void Window_statistics_of_a_ramp_are_its_closed_forms()
    {
        var stream = new StreamInfo(
            "",
            StreamKind.Hemoglobin,
            10,
            [new Channel(new HemoglobinKey(new OptodePair(1, 1), Chromophore.Hbo), "µM")]
        );
        var settings = new OpticalFeatures
        {
            Statistics = Enum.GetValues<WindowStatistic>(),
            Chromophores = [Chromophore.Hbo],
            Scaled = false,
        };
        var extractor = new HemoglobinFeatureExtractor(settings, stream, [new(1, 1)], 5);
        var times = Enumerable.Range(0, 300).Select(sample => sample / 10.0).ToArray();
        var seen = new List<double[]?>();
        extractor.Extracted = (_, summary) => seen.Add(summary);
        extractor.Request(new CueWindow(2, "", IsRest: true));
        extractor.Request(new CueWindow(2, ""));

        extractor.Take(new SampleBlock(times, Array.ConvertAll(times, time => 1 - (2 * time)), 1));

        Assert.Null(seen[0]);
        Assert.Equal([-18.9, -2, 19.8, -28.8], seen[1]![..4].Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void An_accuracy_has_Wilsons_interval_and_Wolpaws_bits_and_weighs_classes_equally()
    {
        var accuracy = Accuracy.Of(
            [
                [20, 5],
                [5, 20],
            ],
            [0.5, 0.8, 0.9]
        );

        Assert.Equal((50, 0.8, 0.5, 0.75), (accuracy.Trials, accuracy.Balanced, accuracy.Chance, accuracy.PValue));
        Assert.Equal(
            (0.6696, 0.8876, 0.2781),
            (Math.Round(accuracy.Low, 4), Math.Round(accuracy.High, 4), Math.Round(accuracy.Bits(), 4))
        );
        int[][] alwaysFirstClass =
        [
            [90, 0],
            [10, 0],
        ];
        Assert.Equal(0.5, Accuracy.Of(alwaysFirstClass, []).Balanced);
    }
}
