using System.Reflection;

namespace NirsLab.Tests.Unit;

public sealed class ArchitectureTests
{
    // From the bottom up.
    private static readonly string[][] Rows =
    [
        ["Core"],
        ["Signal", "Formats", "Protocols"],
        ["Analysis"],
        ["Devices"],
        ["Storage"],
        ["Migrations"],
        ["Acquisition"],
        ["Web"],
    ];

    public static TheoryData<string> Projects => [.. Rows.SelectMany(row => row)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_rows_below_it(string project)
    {
        var allowed = Rows.TakeWhile(row => !row.Contains(project))
            .SelectMany(row => row)
            .Select(name => $"NirsLab.{name}");

        Assert.Empty(
            ReferencesOf(project).Where(name => name.StartsWith("NirsLab.", StringComparison.Ordinal)).Except(allowed)
        );
    }

    [Fact]
    public void Core_needs_only_the_runtime() =>
        Assert.All(ReferencesOf("Core"), name => Assert.StartsWith("System", name));

    [Fact]
    public void The_host_does_no_signal_math() => Assert.DoesNotContain("MathNet.Numerics", ReferencesOf("Web"));

    private static IEnumerable<string> ReferencesOf(string project) =>
        Assembly.Load($"NirsLab.{project}").GetReferencedAssemblies().Select(name => name.Name!);
}
