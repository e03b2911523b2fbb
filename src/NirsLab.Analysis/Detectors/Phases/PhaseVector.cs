namespace NirsLab.Analysis.Detectors.Phases;

/// <summary>A point of the phase plane, which has HbO on x and HbR on y.</summary>
public readonly record struct PhaseVector(double Hbo, double Hbr)
{
    private const int Octants = 8;
    private const int LastPhaseOfInitialDip = 5;

    public double Magnitude => double.Hypot(Hbo, Hbr);

    /// <summary>The change of blood volume.</summary>
    public double Hbt => (Hbo + Hbr) / Math.Sqrt(2);

    /// <summary>Cerebral oxygen exchange.</summary>
    public double Coe => (Hbr - Hbo) / Math.Sqrt(2);

    /// <summary>The octant, 1 to 8, counter-clockwise from the HbO axis.</summary>
    public int Phase
    {
        get
        {
            var turns = double.Atan2Pi(Hbr, Hbo) / 2;
            var signedOctant = (int)Math.Floor(Octants * turns);
            return ((signedOctant + Octants) % Octants) + 1;
        }
    }

    /// <summary>Whether the point lies in the initial dip. Phases 6 to 8 are the main response.</summary>
    public bool IsInitialDip => Phase <= LastPhaseOfInitialDip;
}
