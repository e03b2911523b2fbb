using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace NirsLab.Signal.Catalog;

/// <summary>Every kind of stage in this process: ours, and those of plugins.</summary>
internal static class StageCatalog
{
    private static readonly ConcurrentDictionary<Type, StageKind> ByType = new();
    private static readonly Lock Gate = new();
    private static Dictionary<string, StageKind> _byName = KindsIn(
            typeof(Stage).Assembly.GetTypes().Where(type => type != typeof(UnusableStage))
        )
        .ToDictionary(kind => kind.Name);

    public static IReadOnlyList<StageKind> Kinds =>
        [.. _byName.Values.OrderBy(kind => kind.Title, StringComparer.OrdinalIgnoreCase)];

    public static StageKind Of(Stage stage) => ByType.GetOrAdd(stage.GetType(), type => new StageKind(type));

    public static StageKind? Find(string name) => _byName.GetValueOrDefault(name.Trim().ToLowerInvariant());

    /// <summary>From <c>name</c> or <c>name:key=value,key=value</c>.</summary>
    public static Stage Parse(string step)
    {
        var parts = step.Split(':', 2);
        var kind = Find(parts[0])
            ?? throw new InputException($"There is no step '{parts[0]}'. --step help lists them.");
        var stage = kind.Create(
            parts
                .Skip(1)
                .SelectMany(settings => settings.Split(',', StringSplitOptions.RemoveEmptyEntries))
                .Select(setting =>
                    setting.Split('=', 2) is [var key, var text]
                        ? (key, text)
                        : throw new InputException($"{kind.Title}: write a setting as key=value, not '{setting}'.")
                )
        );
        stage.Check();
        return stage;
    }

    /// <summary>Adds the stages of each assembly in a folder, and returns what went wrong. A broken plugin keeps no other from loading.</summary>
    public static IReadOnlyList<string> LoadPlugins(string folder)
    {
        var problems = new List<string>();
        var ours = new[] { typeof(Stage), typeof(Montage), typeof(MathNet.Numerics.Constants) }.Select(type =>
            type.Assembly.GetName().Name
        );
        var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.dll") : [];
        foreach (
            var path in paths
                .Where(path => !ours.Contains(Path.GetFileNameWithoutExtension(path)))
                .Order(StringComparer.Ordinal)
        )
        {
            try
            {
                Add(Load(path));
            }
            catch (Exception error)
            {
                problems.Add($"The plugin {Path.GetFileName(path)} was not loaded: {error.GetBaseException().Message}");
            }
        }

        return problems;
    }

    private static List<StageKind> KindsIn(IEnumerable<Type> types) =>
        [
            .. types
                .Where(type => type.IsSubclassOf(typeof(Stage)) && !type.IsAbstract)
                .Select(type => ByType.GetOrAdd(type, _ => new StageKind(type))),
        ];

    // A context of its own, so that its libraries cannot replace the server's; read into memory, so that the file can be replaced.
    private static Assembly Load(string path)
    {
        var context = new AssemblyLoadContext(Path.GetFileName(path));
        Assembly Read(string file) => context.LoadFromStream(new MemoryStream(File.ReadAllBytes(file)));
        context.Resolving += (_, name) =>
            Path.Combine(Path.GetDirectoryName(path)!, $"{name.Name}.dll") is var beside && File.Exists(beside)
                ? Read(beside)
                : null;
        return Read(path);
    }

    private static void Add(Assembly assembly)
    {
        lock (Gate)
        {
            var byName = new Dictionary<string, StageKind>(_byName);
            foreach (var kind in KindsIn(assembly.GetExportedTypes()))
            {
                if (
                    byName.TryGetValue(kind.Name, out var earlier)
                    && earlier.Type.AssemblyQualifiedName != kind.Type.AssemblyQualifiedName
                )
                {
                    throw new InputException($"There is a step named '{kind.Name}' already.");
                }

                // Whatever the editor will ask of it fails here instead.
                _ = kind.Create() is var stage && stage.Takes.Count > 0 && stage.Describe().Length > 0;
                byName[kind.Name] = kind;
            }

            _byName = byName;
        }
    }
}
