namespace NirsLab.Tests.Unit.Formats;

internal static partial class SampleFiles
{
    public const string BrainVisionHeader = """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        Codepage=UTF-8
        DataFile=sample.eeg
        MarkerFile=sample.vmrk
        DataFormat=BINARY
        DataOrientation=MULTIPLEXED
        NumberOfChannels=3
        ; In microseconds
        SamplingInterval=100000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=C3\1a,,0.5,µV
        Ch2=Cz,,0.002,mV
        Ch3=Skin,,,µS
        [Coordinates]
        Ch1=90,-90,0
        Ch2=0,0,0
        [Comment]
        Harry, born 1951
        """;

    public const string BrainVisionMarkers = """
        Brain Vision Data Exchange Marker File, Version 1.0
        [Marker Infos]
        Mk1=New Segment,,1,1,0,20240309103000250000
        Mk2=Stimulus,S  1,6,2,0
        Mk3=Comment,Tür\1 zu,16,0,0

        """;

    /// <summary>Writes twenty samples of three channels, which store 0, 1, 2 and so on.</summary>
    public static string BrainVision(string folder)
    {
        File.WriteAllBytes(
            Path.Combine(folder, "sample.eeg"),
            [.. Enumerable.Range(0, 60).SelectMany(value => BitConverter.GetBytes((short)value))]
        );
        File.WriteAllText(Path.Combine(folder, "sample.vmrk"), BrainVisionMarkers);
        File.WriteAllText(Path.Combine(folder, "sample.vhdr"), BrainVisionHeader);
        return Path.Combine(folder, "sample.vhdr");
    }
}
