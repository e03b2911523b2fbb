namespace NirsLab.Formats;

/// <summary>
/// Describes one file format, reads it, and may write it. A format rejects a file with an <see cref="InputException"/>
/// that gives the cause and the remedy. <see cref="RecordingFiles"/> adds the file's name, and does the work that all
/// formats share.
/// </summary>
public abstract class RecordingFormat
{
    /// <summary>Gets the name that users know the format by.</summary>
    public abstract string Name { get; }

    /// <summary>Gets the usual extension, in lower case and with the dot.</summary>
    public abstract string Extension { get; }

    /// <summary>Gets any further extensions that the format's files have.</summary>
    public virtual IReadOnlyList<string> OtherExtensions => [];

    /// <summary>
    /// Gets the extensions of the files that each stand for one recording when a user drops many files. Where a
    /// recording has several files, only one of them counts.
    /// </summary>
    public virtual IReadOnlyList<string> MainExtensions => [Extension];

    /// <summary>
    /// Gets whether the format's files are tables, which other programs also use for events and notes.
    /// </summary>
    public virtual bool IsTable => false;

    /// <summary>
    /// Gets whether the tables in the folder of such a recording are a part of it, rather than recordings.
    /// </summary>
    public virtual bool HasTablesBeside => false;

    /// <summary>
    /// Gets whether such a file is ignored in a folder that also holds a recording in another format. A table or an
    /// archive there is usually a list of events or a packed copy.
    /// </summary>
    public virtual bool YieldsToOtherFormats => false;

    /// <summary>
    /// Gets the function that writes a recording to a seekable stream, and returns notices of what the format could not
    /// hold. It is null for a format that is only read.
    /// </summary>
    public virtual Func<Recording, Stream, IReadOnlyList<string>>? Writer => null;

    /// <summary>
    /// Gets a phrase that tells a user what a written file holds. It is empty for a format that is only read.
    /// </summary>
    public virtual string WrittenContents => "";

    /// <summary>
    /// Returns whether the writer can hold a recording of these streams, or at least its main stream.
    /// </summary>
    public virtual bool CanWrite(IReadOnlyList<StreamInfo> streams) => Writer is not null;

    /// <summary>Returns whether a path ends in any of the format's extensions.</summary>
    public bool HasExtension(string path) =>
        OtherExtensions
            .Prepend(Extension)
            .Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>Returns whether a path ends in one of the <see cref="MainExtensions"/>.</summary>
    public bool HasMainExtension(string path) =>
        MainExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns whether a file has a name that this format gives its files.</summary>
    public virtual bool IsNamedFor(string path) => HasExtension(path);

    /// <summary>Returns the files in a recognised file's folder that belong to the same recording.</summary>
    public virtual IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours) => [];

    /// <summary>Returns whether a file's content looks like this format, whatever the file is named.</summary>
    public abstract bool Recognizes(string path);

    /// <summary>Reads a file that <see cref="Recognizes"/> has accepted.</summary>
    public abstract Recording Read(string path, ReadOptions options);

    /// <summary>Compiles a writer that is slow to start, ahead of its use.</summary>
    public virtual void WarmUpWriter() { }
}
