using System.Text.RegularExpressions;

namespace NirsLab.Tests.Support;

/// <summary>Checks that a message is in NirsLab's words, and not in those of .NET.</summary>
internal static partial class PlainWording
{
    public static void Require(string message) => Assert.DoesNotMatch(FrameworkWords(), message);

    [GeneratedRegex(
        @"System\.|NirsLab\.[A-Z]|Exception|Path: |LineNumber|BytePosition|could not be converted|Utf8|Int32|"
            + @"\(Parameter '|Could not find|Access to the path|inferred|Required parameter|Failed to|`1"
    )]
    private static partial Regex FrameworkWords();
}
