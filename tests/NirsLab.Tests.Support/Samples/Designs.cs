using System.Text;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Makes small protocols and media for tests to vary.</summary>
internal static class Designs
{
    /// <summary>This image has one pixel.</summary>
    public static byte[] Png { get; } =
        Convert.FromBase64String(
            "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
        );

    /// <summary>This sound has four samples of 8 kHz mono.</summary>
    public static byte[] Wav { get; } =
    [
        .. "RIFF"u8,
        .. Convert.FromHexString("28000000"),
        .. "WAVEfmt "u8,
        .. Convert.FromHexString("10000000" + "01000100" + "401F0000" + "401F0000" + "01000800"),
        .. "data"u8,
        .. Convert.FromHexString("04000000" + "80C88038"),
    ];

    public static byte[] Svg { get; } =
        Encoding.UTF8.GetBytes("<svg xmlns='http://www.w3.org/2000/svg'><circle r='1'/></svg>");

    public static TrialsStep Trials(int conditions, int repeats) =>
        new([.. Enumerable.Range(0, conditions).Select(index => $"c{index}")], repeats, 10, 15, 25);

    public static Protocol Of(TrialsStep step, int blockRepeats = 1, CueDesign? cue = null) =>
        new(
            "test",
            "",
            [
                .. step.Conditions.Select(name => new Condition(
                    name,
                    cue ?? new DisplayCue(name),
                    new SubjectTask(Activity.None)
                )),
            ],
            [new Block("", blockRepeats, [new RestStep(20), step])]
        );

    /// <summary>Returns a protocol with one trial of a cue.</summary>
    public static Protocol WithCue(CueDesign cue) => Of(Trials(1, 1) with { InstructionSeconds = 1 }, cue: cue);

    public static ProtocolFile WithMedia()
    {
        var image = MediaFile.Checked("a.png", Png, MediaKind.Image);
        var sound = MediaFile.Checked("b.wav", Wav, MediaKind.Sound);
        var cue = new DisplayCue("右手 <b>&\" 🖐")
        {
            Image = new MediaRef(image.Hash, "a.png"),
            Sound = new MediaRef(sound.Hash, "b.wav"),
            CorrectKey = Side.Right,
        };
        return new ProtocolFile(WithCue(cue), [image, sound]);
    }

    public static List<Period> Tasks(this Timeline timeline) =>
        [.. timeline.Periods.Where(period => period.Kind == PeriodKind.Task)];
}
