namespace NirsLab.Protocols.Design;

/// <summary>Says what is wrong with one field of a protocol.</summary>
/// <param name="Field">Where it is, in the designer's words, such as <c>Block 2, step 1, Task (s)</c>.</param>
public sealed record Problem(string Field, string Message)
{
    public override string ToString() => $"{Field}: {Message}";
}
