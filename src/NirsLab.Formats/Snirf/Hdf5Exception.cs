namespace NirsLab.Formats.Snirf;

/// <summary>
/// Reports that PureHDF failed on a file's bytes. PureHDF has no exception type of its own for damaged content, so each
/// call to it goes through <see cref="Guard"/>, which tells its failures from bugs in our readers.
/// </summary>
internal sealed class Hdf5Exception(Exception cause) : Exception("PureHDF could not read the file.", cause)
{
    /// <summary>
    /// Makes a call to PureHDF, and turns its failure into this exception unless the disk is at fault.
    /// </summary>
    public static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception exception) when (FileFailures.IsDiskFault(exception))
        {
            throw new DiskException("The disk that holds it is failing. Check the disk, or use a copy.", exception);
        }
        catch (Exception exception) when (FileFailures.IsParserFailure(exception))
        {
            throw new Hdf5Exception(exception);
        }
    }
}
