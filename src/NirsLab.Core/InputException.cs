namespace NirsLab.Core;

/// <summary>
/// Something the user gave or asked for cannot be used. The message names the cause and is shown as it is.
/// </summary>
public class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
