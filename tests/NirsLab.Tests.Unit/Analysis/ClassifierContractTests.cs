using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Signal;

namespace NirsLab.Tests.Unit.Analysis;

/// <summary>
/// Checks what every classifier promises. Each member of <see cref="ClassifierKind"/> joins by itself.
/// </summary>
public sealed class ClassifierContractTests
{
    private const int RowsPerClass = 15;
    public static TheoryData<ClassifierKind> Kinds => [.. Enum.GetValues<ClassifierKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_is_stored_and_worded_under_names_that_no_other_has(ClassifierKind kind)
    {
        var classifier = ClassifierCatalog.Of(kind);
        var design = DesignWith(kind);

        var json = StoredJson.Write(design);

        Assert.Contains($"\"classifier\":\"{classifier.StoredName}\"", json);
        Assert.Equal(kind, StoredJson.Read<DecoderDesign>(json).Classifier);
        Assert.EndsWith($"Classifier: {classifier.MethodsPhrase}.", design.Describe());
        Assert.Single(ClassifierCatalog.All, other => other.Title == classifier.Title);
        Assert.Single(ClassifierCatalog.All, other => other.MethodsPhrase == classifier.MethodsPhrase);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_tells_distinct_classes_apart_with_fewer_and_with_more_features_than_trials(ClassifierKind kind)
    {
        (int Classes, int Features)[] sizes = [(2, 4), (3, 4), (2, 60), (3, 60)];
        foreach (var (classCount, featureCount) in sizes)
        {
            var unseen = Draw(classCount, featureCount, seed: 2);

            var rule = ClassifierCatalog.Of(kind).Fit(Draw(classCount, featureCount, seed: 1));

            var choices = unseen.Rows.Select(row => TensorPrimitives.IndexOfMax<double>(rule.Scores(row)));
            Assert.Equal(unseen.Labels, choices);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_gives_the_same_finite_rule_each_time_and_leaves_the_data_untouched(ClassifierKind kind)
    {
        var data = Draw(classCount: 3, featureCount: 6, seed: 1);

        // Scaling leaves zeros in a feature that it has switched off.
        foreach (var row in data.Rows)
        {
            row[^1] = 0;
        }

        var before = StoredJson.Write(data);

        var first = ClassifierCatalog.Of(kind).Fit(data);
        var second = ClassifierCatalog.Of(kind).Fit(data);

        Assert.Equal(StoredJson.Write(first), StoredJson.Write(second));
        Assert.Equal(before, StoredJson.Write(data));
        Assert.All(first.Scores(data.Rows[0]), score => Assert.True(double.IsFinite(score)));
    }

    [Theory]
    [InlineData(ClassifierKind.CautiousLda, "cautiousLda", "LDA with extra shrinkage for few trials")]
    [InlineData(ClassifierKind.ShrinkageLda, "shrinkageLda", "LDA with Ledoit-Wolf shrinkage")]
    [InlineData(ClassifierKind.Logistic, "logistic", "L2 logistic regression")]
    [InlineData(ClassifierKind.Svm, "svm", "linear SVM")]
    public void Released_classifiers_keep_their_names(ClassifierKind kind, string storedName, string wording)
    {
        var classifier = ClassifierCatalog.Of(kind);

        Assert.Equal(storedName, classifier.StoredName);
        Assert.Equal(wording, classifier.Title);
        Assert.Equal(wording, classifier.MethodsPhrase);
    }

    [Fact]
    public void A_trained_classifier_keeps_its_released_field_names()
    {
        var trained = new TrainedClassifier([], [], [], []) { InverseTemperature = 2 };

        Assert.Equal("""{"sources":[],"maps":[],"centres":[],"gains":[],"sharpness":2}""", StoredJson.Write(trained));
    }

    [Fact]
    public void A_number_that_is_no_classifier_is_refused()
    {
        var refusal = Assert.Throws<InputException>(DesignWith((ClassifierKind)99).Check);

        Assert.Equal("There is no classifier '99'.", refusal.Message);
    }

    private static DecoderDesign DesignWith(ClassifierKind kind)
    {
        DecoderClass[] classes = [new("tap", ["tap"]), DecoderClass.Rest];
        return new DecoderDesign(classes, PipelineDesign.Live, new OpticalFeatures()) { Classifier = kind };
    }

    /// <summary>Draws noisy rows in which each class raises a different share of the features.</summary>
    private static LabelledFeatures Draw(int classCount, int featureCount, int seed)
    {
        var noise = new Normal(0, 0.2, new Random(seed));
        int[] cues = [.. Enumerable.Range(0, classCount * RowsPerClass)];
        var labels = Array.ConvertAll(cues, cue => cue / RowsPerClass);
        double Feature(int label, int feature) => (feature % classCount == label ? 1 : -1) + noise.Sample();
        double[] Row(int label) => [.. Enumerable.Range(0, featureCount).Select(feature => Feature(label, feature))];

        return new LabelledFeatures(Array.ConvertAll(labels, Row), labels, cues, classCount);
    }
}
