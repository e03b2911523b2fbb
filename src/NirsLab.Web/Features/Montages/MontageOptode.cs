namespace NirsLab.Web.Features.Montages;

/// <summary>Identifies one optode of a montage by its kind and its number on the instrument.</summary>
public sealed record MontageOptode(OptodeKind Kind, int Index);
