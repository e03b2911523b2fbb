using System.Reflection;
using System.Runtime.CompilerServices;
using NirsLab.Signal;

namespace NirsLab.Tests.Unit;

/// <summary>Plugins are compiled against Core and Signal, so a released line of PublicSurface.txt never goes or changes.</summary>
public sealed class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    [Fact]
    public void What_plugins_can_use_is_what_is_listed()
    {
        var listed = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "PublicSurface.txt"));

        var found = new[] { typeof(Montage), typeof(Stage) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .SelectMany(LinesOf)
            .ToList();

        string[] changes =
        [
            .. listed.Except(found).Select(line => $"- {line}"),
            .. found.Except(listed).Select(line => $"+ {line}"),
        ];
        Assert.True(
            changes.Length == 0,
            $"Restore what went. Make what came internal, or list it:\n{string.Join('\n', changes)}"
        );
    }

    private static IEnumerable<string> LinesOf(Type type) =>
        type.GetMembers(Declared)
            .Select(member =>
                member switch
                {
                    FieldInfo { IsPublic: true, IsSpecialName: false } field => field.IsLiteral
                        ? $"{field.Name} = {field.GetRawConstantValue()}"
                        : $"{field}",
                    PropertyInfo { Name: not "EqualityContract" } property when IsVisible(property.GetMethod) =>
                        $"{property}{(IsVisible(property.SetMethod) ? ", settable" : "")}",
                    MethodBase method
                        when IsVisible(method)
                            && !method.IsDefined(typeof(CompilerGeneratedAttribute))
                            && method.Name is not (['g' or 's', 'e', 't', '_', ..]) => $"{method}",
                    _ => null,
                }
            )
            .OfType<string>()
            .Select(member =>
                $"{type}: {member.Replace("System.Collections.Generic.", "").Replace("System.", "").Replace("NirsLab.Core.", "")}"
            )
            .Prepend($"{type}");

    private static bool IsVisible(MethodBase? method) => method is { IsPublic: true } or { IsFamily: true };
}
