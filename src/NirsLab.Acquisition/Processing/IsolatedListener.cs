namespace NirsLab.Acquisition.Processing;

/// <summary>Keeps a listener's failure from ending the work that calls it, and from reaching other listeners.</summary>
internal static class IsolatedListener
{
    /// <summary>Returns a listener that reports its first failure, and from then on does nothing.</summary>
    public static Action<T> Of<T>(Action<T> listener, Action<Exception> onFailure)
    {
        var hasFailed = false;
        return value =>
        {
            if (hasFailed)
            {
                return;
            }

            try
            {
                listener(value);
            }
            catch (Exception error)
            {
                hasFailed = true;
                onFailure(error);
            }
        };
    }
}
