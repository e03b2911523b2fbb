using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace NirsLab.Signal.Catalog;

/// <summary>Lists every kind of stage in this process, built in or from a plugin.</summary>
public static class StageCatalog
{
    private static readonly ConcurrentDictionary<Type, StageKind> KindsByType = new();
    private static readonly Lock Gate = new();

    // Loading a plugin replaces this dictionary with a new one, so that readers need no lock.
    private static Dictionary<string, StageKind> _kindsByStepName = BuiltInKinds();

    public static IReadOnlyList<StageKind> Kinds =>
        [.. _kindsByStepName.Values.OrderBy(kind => kind.Title, StringComparer.OrdinalIgnoreCase)];

    public static StageKind Of(Stage stage) => KindsByType.GetOrAdd(stage.GetType(), type => new StageKind(type));

    public static StageKind? Find(string name) => _kindsByStepName.GetValueOrDefault(name.Trim().ToLowerInvariant());

    /// <summary>Builds a stage from <c>name</c> or <c>name:key=value,key=value</c>.</summary>
    public static Stage Parse(string step)
    {
        var parts = step.Split(':', 2);
        var kind = Find(parts[0])
            ?? throw new InputException($"There is no step '{parts[0]}'. --step help lists them.");
        var settings = parts.Length > 1 ? parts[1].Split(',', StringSplitOptions.RemoveEmptyEntries) : [];
        var stage = kind.Create(settings.Select(setting => SplitSetting(kind, setting)));
        stage.Check();
        return stage;
    }

    /// <summary>
    /// Adds the stages of each assembly in a folder, and returns what went wrong. A broken plugin keeps no other from
    /// loading.
    /// </summary>
    public static IReadOnlyList<string> LoadPlugins(string folder)
    {
        var problems = new List<string>();
        Type[] sharedTypes = [typeof(Stage), typeof(Montage), typeof(MathNet.Numerics.Constants)];
        var sharedAssemblies = sharedTypes.Select(type => type.Assembly.GetName().Name);
        var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.dll") : [];
        var plugins = paths.Where(path => !sharedAssemblies.Contains(Path.GetFileNameWithoutExtension(path)));
        foreach (var path in plugins.Order(StringComparer.Ordinal))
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

    private static (string Key, string Text) SplitSetting(StageKind kind, string setting)
    {
        var parts = setting.Split('=', 2);
        if (parts.Length != 2)
        {
            throw new InputException($"{kind.Title}: write a setting as key=value, not '{setting}'.");
        }

        return (parts[0], parts[1]);
    }

    private static Dictionary<string, StageKind> BuiltInKinds()
    {
        var types = typeof(Stage).Assembly.GetTypes().Where(type => type != typeof(UnusableStage));
        return KindsIn(types).ToDictionary(kind => kind.Name);
    }

    private static List<StageKind> KindsIn(IEnumerable<Type> types) =>
        [
            .. types
                .Where(type => type.IsSubclassOf(typeof(Stage)) && !type.IsAbstract)
                .Select(type => KindsByType.GetOrAdd(type, _ => new StageKind(type))),
        ];

    /// <summary>
    /// Loads a plugin into a separate context, so that its libraries cannot replace the server's. The file is read into
    /// memory, so that it can be replaced.
    /// </summary>
    private static Assembly Load(string path)
    {
        var context = new AssemblyLoadContext(Path.GetFileName(path));
        Assembly Read(string file) => context.LoadFromStream(new MemoryStream(File.ReadAllBytes(file)));
        context.Resolving += (_, name) =>
        {
            var beside = Path.Combine(Path.GetDirectoryName(path)!, $"{name.Name}.dll");
            return File.Exists(beside) ? Read(beside) : null;
        };
        return Read(path);
    }

    /// <summary>
    /// Calls the members that the pipeline editor will call, so that a broken stage fails while it is being loaded.
    /// </summary>
    private static void TryOut(StageKind kind)
    {
        var stage = kind.Create();
        if (stage.Takes.Count > 0)
        {
            stage.Describe();
        }
    }

    private static void Add(Assembly assembly)
    {
        lock (Gate)
        {
            var byName = new Dictionary<string, StageKind>(_kindsByStepName);
            foreach (var kind in KindsIn(assembly.GetExportedTypes()))
            {
                if (
                    byName.TryGetValue(kind.Name, out var earlier)
                    && earlier.Type.AssemblyQualifiedName != kind.Type.AssemblyQualifiedName
                )
                {
                    throw new InputException($"There is a step named '{kind.Name}' already.");
                }

                TryOut(kind);
                byName[kind.Name] = kind;
            }

            _kindsByStepName = byName;
        }
    }
}
