namespace NirsLab.Formats.Snirf;

/// <summary>Holds what the file says of one column of a data block.</summary>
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
    // These are SNIRF's codes of data types.
    public const int ContinuousWave = 1;
    public const int ModulatedAmplitude = 101;
    public const int Processed = 99999;
    private const int ModulatedPhase = 102;
    private const int ContinuousFluorescence = 51;
    private const int ModulatedFluorescenceAmplitude = 151;
    private const int ModulatedFluorescencePhase = 152;
    private const int GatedFluorescence = 251;
    private const int FluorescenceMoments = 351;

    // Each of these starts a range of codes, which ends before the next.
    private const int FirstGated = 201;
    private const int FirstMoments = 301;
    private const int FirstCorrelation = 401;
    private const int LastCorrelation = 500;

    /// <summary>
    /// Gets the kind of stream that the column belongs in, or null for data that NirsLab does not use. The label takes
    /// precedence over the data type, so that processed data are not converted again.
    /// </summary>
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
            ContinuousFluorescence
            or ModulatedFluorescenceAmplitude
            or ModulatedFluorescencePhase
            or GatedFluorescence
            or FluorescenceMoments => "fluorescence",
            ModulatedAmplitude => "frequency-domain amplitude",
            ModulatedPhase => "frequency-domain phase",
            >= FirstGated and < FirstMoments => "gated time-domain data",
            >= FirstMoments and < FirstCorrelation => "time-domain moments",
            >= FirstCorrelation and <= LastCorrelation => "diffuse correlation data",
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
        // Some files number their optodes from 0. Skipping just those channels would leave all the others on the wrong
        // optodes.
        if (!OptodeRows.IsNumber(Source) || !OptodeRows.IsNumber(Detector))
        {
            throw new InputException(
                $"Channel {Column + 1} has no valid source or detector number (they count from 1). "
                    + "Export the recording again."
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
