namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>How well one channel tells the classes apart.</summary>
/// <param name="Explained">The share of its best feature's variance that the classes explain, over all trials.</param>
public sealed record ChannelInformation(string Channel, bool IsEeg, double Explained);
