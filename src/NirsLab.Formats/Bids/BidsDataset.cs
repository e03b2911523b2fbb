namespace NirsLab.Formats.Bids;

/// <summary>Writes a study as a BIDS dataset.</summary>
public static class BidsDataset
{
    /// <summary>Returns notices of what was left out. The stream need not be seekable.</summary>
    public static IReadOnlyList<string> WriteZip(BidsStudy study, Stream zip, string scratchFolder, CancellationToken cancellation) =>
        throw new InputException("This version of NirsLab cannot write BIDS yet.");
}
