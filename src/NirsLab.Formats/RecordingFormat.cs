namespace NirsLab.Formats;

/// <summary>
/// One kind of file. A format gives the cause and remedy of a refusal in an <see cref="InputException"/>;
/// <see cref="RecordingFiles"/> adds the file's name, and deals with all that is the same for every format.
/// </summary>
internal abstract class RecordingFormat
{
    public abstract string Name { get; }

    /// <summary>In lower case, with the dot.</summary>
    public abstract string Extension { get; }

    /// <summary>Further extensions that its files have.</summary>
    public virtual IReadOnlyList<string> OtherExtensions => [];

    /// <summary>Writes to a seekable stream, and returns notices of what the format could not hold. Null for a format that is only read.</summary>
    public virtual Func<Recording, Stream, IReadOnlyList<string>>? Writer => null;

    /// <summary>Whether the writer can hold a recording of these streams, at least its main one.</summary>
    public virtual bool Fits(IReadOnlyList<StreamInfo> streams) => Writer is not null;

    public bool HasExtension(string path) =>
        OtherExtensions
            .Prepend(Extension)
            .Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the name is one that this format gives its files.</summary>
    public virtual bool IsNamedFor(string path) => HasExtension(path);

    /// <summary>Those of the other files in its folder that are the same recording as a recognised file.</summary>
    public virtual IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours) => [];

    /// <summary>Whether the content looks like this format, whatever it is named.</summary>
    public abstract bool Recognizes(string path);

    public abstract Recording Read(string path, ReadOptions options);

    /// <summary>Has a writer that is slow to start compiled ahead of its use.</summary>
    public virtual void WarmUpWriter() { }
}
