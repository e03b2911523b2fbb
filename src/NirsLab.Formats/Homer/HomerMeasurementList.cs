using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Reads and writes <c>SD.MeasList</c>, which has a row for each column of the signal.</summary>
internal static class HomerMeasurementList
{
    private const int SourceColumn = 0;
    private const int DetectorColumn = 1;
    private const int WavelengthColumn = 3;
    private const int Columns = 4;

    // Homer puts this in the third column for continuous-wave light.
    private const int ContinuousWave = 1;

    /// <summary>Returns each row's channel.</summary>
    public static WavelengthKey[] Read(MatMatrix list, double[] wavelengthsNm)
    {
        if (list.Columns < Columns)
        {
            throw new InputException(
                "Its channel list (SD.MeasList) does not have four columns. Export the recording again."
            );
        }

        var keys = new WavelengthKey[list.Rows];
        for (var row = 0; row < list.Rows; row++)
        {
            var source = list[row, SourceColumn];
            var detector = list[row, DetectorColumn];
            if (!OptodeRows.IsNumber(source) || !OptodeRows.IsNumber(detector))
            {
                throw new InputException(
                    $"Channel {row + 1} has no valid source or detector number (they count from 1). "
                        + "Export the recording again."
                );
            }

            var number = list[row, WavelengthColumn];
            var wavelengthNm = double.IsInteger(number) ? wavelengthsNm.ElementAtOrDefault((int)number - 1) : 0;
            if (wavelengthNm is not (> 0 and < double.PositiveInfinity))
            {
                throw new InputException(
                    $"Channel {row + 1} names a wavelength that the probe does not list. Export the recording again."
                );
            }

            keys[row] = new WavelengthKey(new OptodePair((int)source, (int)detector), wavelengthNm);
        }

        return keys;
    }

    /// <summary>Returns a list with a row for each channel.</summary>
    public static MatMatrix Write(IEnumerable<WavelengthKey> keys, double[] wavelengthsNm)
    {
        double[] Row(WavelengthKey key)
        {
            var wavelengthNumber = Array.IndexOf(wavelengthsNm, key.WavelengthNm) + 1;
            return [key.Pair.Source, key.Pair.Detector, ContinuousWave, wavelengthNumber];
        }

        return MatMatrix.FromRows(keys.Select(Row), Columns);
    }
}
