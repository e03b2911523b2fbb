namespace NirsLab.Core;

/// <summary>
/// Marks the members of a type in the plugin API that are public only for NirsLab's other projects. They may change in
/// any release, so the compiler stops a plugin that uses one.
/// </summary>
public static class Unpromised
{
    /// <summary>
    /// The diagnostic to give to <see cref="System.Diagnostics.CodeAnalysis.ExperimentalAttribute"/>.
    /// </summary>
    public const string Member = "NIRSLAB001";
}
