namespace NirsLab.Signal;

/// <summary>What one running stage costs in computing time and in delay.</summary>
/// <param name="BudgetShare">Its computing time, as a share of the length of the signal that it has processed.</param>
public sealed record StageLoad(string Title, double BudgetShare, double DelaySeconds);
