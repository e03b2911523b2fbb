namespace NirsLab.Formats;

/// <summary>Names a column of a file's rows, and the factor from the file's unit to the channel's.</summary>
internal readonly record struct ScaledColumn(int Index, double Factor);
