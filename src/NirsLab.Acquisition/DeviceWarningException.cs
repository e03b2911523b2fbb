namespace NirsLab.Acquisition;

/// <summary>Reports device warnings that the operator must accept before a session starts.</summary>
public sealed class DeviceWarningException(IEnumerable<string> warnings) : InputException(string.Join(" ", warnings));
