namespace NirsLab.Core;

/// <summary>Defines the montages that every lab starts with, by their 10-5 positions.</summary>
public static class BuiltInMontages
{
    private const string MotorSources = "FC3 C5 C1 CP3 FC4 C6 C2 CP4";
    private const string MotorDetectors = "FC5 FC1 C3 CP5 CP1 FC6 FC2 C4 CP6 CP2";

    public static IReadOnlyList<(string Name, Montage Montage)> All { get; } =
    [
        ("Bilateral motor", Of(MotorSources, MotorDetectors, shortAt: [1, 4, 5, 8])),
        ("Prefrontal", Of("AF7 F3 AF3 Fz Fpz AF4 F4 AF8", "F5 Fp1 F1 AFz F2 Fp2 F6", shortAt: [3, 6])),
        (
            "Hybrid EEG-fNIRS",
            Of(
                $"{MotorSources} Fpz AF3 AF4",
                $"{MotorDetectors} Fp1 AFz Fp2",
                shortAt: [1, 5, 9],
                "AFp1 AFp2 F3 Fz F4 FCC5h FCC3h FCC4h FCC6h Cz CCP5h CCP3h CCP4h CCP6h Pz Oz"
            )
        ),
    ];

    private static Montage Of(string sources, string detectors, int[] shortAt, string electrodes = "")
    {
        var montage = MontageEditing.Blank;
        foreach (var position in sources.Split(' '))
        {
            montage = montage.WithOptode(OptodeKind.Source, position);
        }

        foreach (var position in detectors.Split(' '))
        {
            montage = montage.WithOptode(OptodeKind.Detector, position);
        }

        foreach (var source in shortAt)
        {
            montage = montage.WithShortDetector(source);
        }

        foreach (var position in electrodes.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            montage = montage.WithElectrode(position);
        }

        return montage;
    }
}
