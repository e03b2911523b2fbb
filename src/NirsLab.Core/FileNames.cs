using System.Text.RegularExpressions;

namespace NirsLab.Core;

/// <summary>Makes file names safe on every operating system.</summary>
public static partial class FileNames
{
    /// <summary>
    /// Puts an underscore before a name such as <c>aux.csv</c>, by which Windows would open a device instead of a file.
    /// </summary>
    public static string AvoidingDevices(string name) => DeviceName().IsMatch(name) ? $"_{name}" : name;

    [GeneratedRegex(@"^(CON|CONIN\$|CONOUT\$|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex DeviceName();
}
