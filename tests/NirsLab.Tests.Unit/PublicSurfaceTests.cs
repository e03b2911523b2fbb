using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using NirsLab.Signal;

namespace NirsLab.Tests.Unit;

/// <summary>
/// Plugins are compiled against Core and Signal, so a released line of PublicSurface.txt never goes or changes.
/// </summary>
public sealed class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    [Fact]
    public void The_promised_types_have_exactly_the_listed_members()
    {
        var listed = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "PublicSurface.txt"));
        Type[] exported =
        [
            .. typeof(Montage).Assembly.GetExportedTypes(),
            .. typeof(Stage).Assembly.GetExportedTypes(),
        ];
        var found = exported.Where(type => listed.Contains($"{type}")).SelectMany(LinesOf).ToList();

        var gone = listed.Except(found).Select(line => $"- {line}");
        var added = found.Except(listed).Select(line => $"+ {line}");
        var changes = string.Join('\n', gone.Concat(added));
        Assert.True(changes.Length == 0, $"Restore what went. List what came, or mark it as unpromised:\n{changes}");
    }

    private static IEnumerable<string> LinesOf(Type type)
    {
        var promised = type.GetMembers(Declared).Where(member => !member.IsDefined(typeof(ExperimentalAttribute)));
        var signatures = promised.Select(SignatureOf).OfType<string>();
        return signatures.Select(signature => $"{type}: {Shorten(signature)}").Prepend($"{type}");
    }

    /// <summary>Spells a member as the list does, or returns null if a plugin cannot name it.</summary>
    private static string? SignatureOf(MemberInfo member) =>
        member switch
        {
            FieldInfo { IsPublic: true, IsLiteral: true } constant =>
                $"{constant.Name} = {constant.GetRawConstantValue()}",
            FieldInfo { IsPublic: true, IsSpecialName: false } field => $"{field}",
            PropertyInfo { Name: "EqualityContract" } => null,
            PropertyInfo property when IsVisible(property.GetMethod) => IsVisible(property.SetMethod)
                ? $"{property}, settable"
                : $"{property}",
            MethodBase method when IsVisible(method) && IsWrittenByHand(method) => $"{method}",
            _ => null,
        };

    private static bool IsWrittenByHand(MethodBase method)
    {
        var isAccessor = method.Name.Split('_')[0] is "get" or "set";
        return !isAccessor && !method.IsDefined(typeof(CompilerGeneratedAttribute));
    }

    private static string Shorten(string signature) =>
        signature.Replace("System.Collections.Generic.", "").Replace("System.", "").Replace("NirsLab.Core.", "");

    private static bool IsVisible(MethodBase? method) => method is { IsPublic: true } or { IsFamily: true };
}
