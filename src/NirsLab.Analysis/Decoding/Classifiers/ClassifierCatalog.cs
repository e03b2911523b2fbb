using System.Diagnostics;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Finds the <see cref="Classifier"/> that describes each <see cref="ClassifierKind"/>.</summary>
public static class ClassifierCatalog
{
    private static readonly Dictionary<ClassifierKind, Classifier> ByKind = typeof(Classifier)
        .Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Classifier)) && !type.IsAbstract)
        .Select(type => (Classifier)Activator.CreateInstance(type)!)
        .ToDictionary(classifier => classifier.Kind);

    /// <summary>Every classifier, in the order that forms offer them. The first is the default.</summary>
    public static IReadOnlyList<Classifier> All => [.. Enum.GetValues<ClassifierKind>().Select(Of)];

    public static Classifier Of(ClassifierKind kind) =>
        ByKind.GetValueOrDefault(kind) ?? throw new UnreachableException($"No class describes the classifier {kind}.");
}
