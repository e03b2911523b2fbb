using System.Text.Json;
using NirsLab.Analysis.Decoding.Learning;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>
/// Describes one way to learn a linear rule from labelled features. To add one, derive from this class in a new file,
/// and add a member to <see cref="ClassifierKind"/>. Forms, the command line and the methods text follow from those.
/// </summary>
public abstract class Classifier
{
    /// <summary>The member that stands for this classifier in a design.</summary>
    public abstract ClassifierKind Kind { get; }

    /// <summary>The name under which decoders store it.</summary>
    public string StoredName => JsonNamingPolicy.CamelCase.ConvertName(Kind.ToString());

    /// <summary>The name that forms show.</summary>
    public abstract string Title { get; }

    /// <summary>The phrase that follows "Classifier:" in a methods section.</summary>
    public virtual string MethodsPhrase => Title;

    /// <summary>
    /// The hyperparameter values that the classifier chooses between, by cross-validation within the training trials.
    /// The list is empty for a classifier with no such search, which is fast enough for more permutations.
    /// </summary>
    public virtual IReadOnlyList<double> SearchGrid => [];

    /// <summary>
    /// Learns a rule. It must give the same rule for the same data, leave the data as they are, and keep no state,
    /// since permutations call it from several threads.
    /// </summary>
    public abstract LinearRule Fit(LabelledFeatures data);
}
