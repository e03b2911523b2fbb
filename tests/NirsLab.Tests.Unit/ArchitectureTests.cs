using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace NirsLab.Tests.Unit;

/// <summary>Holds the order of the projects, and of the feature folders within them.</summary>
public sealed class ArchitectureTests
{
    // The rows go from the bottom up. A project may refer to those below it, and to none in its own row.
    private static readonly string[][] Rows =
    [
        ["Core"],
        ["Signal", "Formats", "Protocols"],
        ["Analysis", "Devices"],
        ["Storage"],
        ["Migrations"],
        ["Acquisition"],
        ["Lab"],
        ["Web"],
    ];

    public static TheoryData<string> Projects => [.. Rows.SelectMany(row => row)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_rows_below_it(string project)
    {
        var below = Rows.TakeWhile(row => !row.Contains(project)).SelectMany(row => row);
        var ours = ReferencesOf(project).Where(name => name.StartsWith("NirsLab.", StringComparison.Ordinal));

        Assert.Empty(ours.Except(below.Select(name => $"NirsLab.{name}")));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_opens_its_internals_to_tests_only(string project)
    {
        var friends = Load(project).GetCustomAttributes<InternalsVisibleToAttribute>();

        Assert.All(friends, friend => Assert.Matches(@"^NirsLab\.(Tests\.\w+|Benchmarks)$", friend.AssemblyName));
    }

    [Fact]
    public void Core_needs_only_the_runtime() =>
        Assert.All(ReferencesOf("Core"), name => Assert.StartsWith("System", name));

    [Fact]
    public void The_host_does_no_signal_math() => Assert.DoesNotContain("MathNet.Numerics", ReferencesOf("Web"));

    [Fact]
    public void The_lab_has_no_user_interface() =>
        Assert.All(ReferencesOf("Lab"), name =>
            Assert.DoesNotMatch(@"MudBlazor|Plotly|JSInterop|AspNetCore\.(Components|Http|SignalR)", name)
        );

    [Theory]
    [InlineData("NirsLab.Lab", "NirsLab.Lab")]
    [InlineData("NirsLab.Web/Features", "NirsLab.Web.Features")]
    public void Feature_folders_form_no_cycle(string path, string rootNamespace)
    {
        var usesByFolder = UsesByFolder(path, rootNamespace);
        Assert.Contains(usesByFolder.Values, uses => uses.Count > 0);

        // A folder that uses no remaining folder is in no cycle. Removing such folders in turn leaves only the cycles.
        string? FindFree() => usesByFolder.FirstOrDefault(folder => !folder.Value.Any(usesByFolder.ContainsKey)).Key;
        while (FindFree() is { } free)
        {
            usesByFolder.Remove(free);
        }

        Assert.Empty(usesByFolder.Select(folder => $"{folder.Key} uses {string.Join(", ", folder.Value)}"));
    }

    private static Dictionary<string, HashSet<string>> UsesByFolder(string path, string rootNamespace)
    {
        var root = Path.Combine(SourceTree.Root, "src", path);
        var mention = new Regex($@"\b{Regex.Escape(rootNamespace)}\.(\w+)");
        var usesByFolder = new Dictionary<string, HashSet<string>>();
        foreach (var folder in new DirectoryInfo(root).GetDirectories())
        {
            var texts = SourceTree.FilesIn(folder.FullName, ".cs", ".razor").Select(File.ReadAllText);
            var mentioned = texts.SelectMany(text => mention.Matches(text)).Select(match => match.Groups[1].Value);
            usesByFolder[folder.Name] = [.. mentioned.Where(name => name != folder.Name)];
        }

        return usesByFolder;
    }

    private static Assembly Load(string project) => Assembly.Load($"NirsLab.{project}");

    private static IEnumerable<string> ReferencesOf(string project) =>
        Load(project).GetReferencedAssemblies().Select(name => name.Name!);
}
