using System.Diagnostics;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Finds the <see cref="Classifier"/> that describes each <see cref="ClassifierKind"/>.</summary>
public static class ClassifierCatalog
{
    private static readonly Dictionary<ClassifierKind, Classifier> ByKind = CreateAll();

    /// <summary>Every classifier, in the order that forms offer them. The first is the default.</summary>
    public static IReadOnlyList<Classifier> All => [.. Enum.GetValues<ClassifierKind>().Select(Of)];

    public static Classifier Of(ClassifierKind kind)
    {
        if (!ByKind.TryGetValue(kind, out var classifier))
        {
            throw new UnreachableException($"No class describes the classifier {kind}.");
        }

        return classifier;
    }

    private static Dictionary<ClassifierKind, Classifier> CreateAll()
    {
        var allTypes = typeof(Classifier).Assembly.GetTypes();
        var classifierTypes = allTypes.Where(type => type.IsSubclassOf(typeof(Classifier)) && !type.IsAbstract);
        var classifiers = classifierTypes.Select(type => (Classifier)Activator.CreateInstance(type)!);
        return classifiers.ToDictionary(classifier => classifier.Kind);
    }
}
