namespace NirsLab.Formats.Snirf;

/// <summary>What the file says of one column of a data block.</summary>
internal sealed record Measurement(
    int Column,
    int Source,
    int Detector,
    int DataType,
    string Label,
    string? Unit,
    double WavelengthNm
)
{
    public const int ContinuousWave = 1;
    public const int ModulatedAmplitude = 101;
    public const int Processed = 99999;

    /// <summary>Null for data that NirsLab has no use for. The label outranks the type, so that nothing is converted twice.</summary>
    public StreamKind? Kind =>
        Label.ToLowerInvariant() switch
        {
            "dod" or "od" => StreamKind.OpticalDensity,
            _ when Chromophore is not null => StreamKind.Hemoglobin,
            _ when DataType is ContinuousWave or ModulatedAmplitude => StreamKind.Intensity,
            _ => null,
        };

    public string Description =>
        DataType switch
        {
            ContinuousWave => "continuous-wave amplitude",
            51 or 151 or 152 or 251 or 351 => "fluorescence",
            ModulatedAmplitude => "frequency-domain amplitude",
            102 => "frequency-domain phase",
            > 200 and <= 300 => "gated time-domain data",
            > 300 and <= 400 => "time-domain moments",
            > 400 and <= 500 => "diffuse correlation data",
            Processed => Label.Length == 0 ? "processed data with no label" : $"processed \"{Label}\" data",
            _ => $"data of the unknown type {DataType}",
        };

    private Chromophore? Chromophore =>
        Label.ToLowerInvariant() switch
        {
            "hbo" or "hbo2" or "o2hb" => Core.Chromophore.Hbo,
            "hbr" or "hhb" => Core.Chromophore.Hbr,
            "hbt" or "thb" => Core.Chromophore.Hbt,
            _ => null,
        };

    public OpticalKey Key()
    {
        // Files that count from 0 exist, and reading the rest of one would put every channel in the wrong place.
        if (Source is < 1 or > OptodeRows.GreatestNumber || Detector is < 1 or > OptodeRows.GreatestNumber)
        {
            throw new InputException(
                $"Channel {Column + 1} has no valid source or detector number (they count from 1). Export the recording again."
            );
        }

        var pair = new OptodePair(Source, Detector);
        if (Chromophore is { } chromophore)
        {
            return new HemoglobinKey(pair, chromophore);
        }

        if (double.IsFinite(WavelengthNm) && WavelengthNm > 0)
        {
            return new WavelengthKey(pair, WavelengthNm);
        }

        throw new InputException(
            $"Channel {Column + 1} names a wavelength that the probe does not list. Export the recording again."
        );
    }
}
