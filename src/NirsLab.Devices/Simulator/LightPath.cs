namespace NirsLab.Devices.Simulator;

/// <summary>Places one source-detector pair on the simulated head.</summary>
internal sealed record LightPath(OptodePair Pair, Patch Patch, Point3 MidpointMm, double DistanceMm)
{
    public bool IsShort => DistanceMm < Montage.ShortPairLimitMm;
}
