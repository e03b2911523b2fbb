namespace NirsLab.Acquisition;

/// <summary>A session could start, but the operator should hear this first.</summary>
public sealed class DeviceWarningException(IEnumerable<string> warnings) : InputException(string.Join(" ", warnings));
