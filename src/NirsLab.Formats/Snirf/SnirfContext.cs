namespace NirsLab.Formats.Snirf;

/// <summary>Holds what the readers of a SNIRF file's parts share.</summary>
internal sealed class SnirfContext
{
    public SnirfContext(Hdf5Group nirs, List<string> notices)
    {
        Nirs = nirs;
        Notices = notices;
        Tags = Optional("metaDataTags", () => nirs.Group("metaDataTags"));
        Probe = nirs.Group("probe");
        TimeUnitsPerSecond = ReadTimeUnit();
    }

    public Hdf5Group Nirs { get; }

    public Hdf5Group? Tags { get; }

    public Hdf5Group? Probe { get; }

    public List<string> Notices { get; }

    /// <summary>Gets the scale of data and aux times. Stimulus times are always in seconds.</summary>
    public double TimeUnitsPerSecond { get; }

    /// <summary>
    /// Gets or sets whether the signal was stored as channels by samples. A column-major program that does this has
    /// usually stored its other arrays transposed too.
    /// </summary>
    public bool IsTransposed { get; set; }

    /// <summary>
    /// Reads a metadata tag. Only tags asked for by name are ever read, so the subject's name and birth date stay in
    /// the file.
    /// </summary>
    public string? Tag(string name) => Optional(name, () => Tags?.Text(name)?.Trim());

    /// <summary>Reads a part that the signal can do without, and skips it with a notice if it is broken.</summary>
    public T? Optional<T>(string field, Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is InputException or Hdf5Exception)
        {
            Notices.Add($"The field {field} is broken and was skipped.");
            return default;
        }
    }

    private double ReadTimeUnit()
    {
        switch (Tag("TimeUnit")?.ToLowerInvariant())
        {
            case "s" or "sec" or "second" or "seconds":
                return 1;
            case "ms" or "msec" or "millisecond" or "milliseconds":
                return 1e3;
            case "us" or "µs" or "μs" or "microsecond" or "microseconds":
                return 1e6;
            case "ns":
                return 1e9;
            case "min":
                return 1.0 / 60;
            default:
                Notices.Add("The time unit is absent or unknown, so seconds were assumed.");
                return 1;
        }
    }
}
