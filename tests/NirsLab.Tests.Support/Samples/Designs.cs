using System.Text;
using NirsLab.Protocols.Cues;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Tests.Support.Samples;

/// <summary>Small protocols and media for tests to vary.</summary>
internal static class Designs
{
    /// <summary>One pixel.</summary>
    public static byte[] Png { get; } =
        Convert.FromBase64String(
            "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
        );

    /// <summary>Four samples of 8 kHz mono.</summary>
    public static byte[] Wav { get; } =
    [
        .. "RIFF"u8,
        40,
        0,
        0,
        0,
        .. "WAVEfmt "u8,
        16,
        0,
        0,
        0,
        1,
        0,
        1,
        0,
        0x40,
        0x1F,
        0,
        0,
        0x40,
        0x1F,
        0,
        0,
        1,
        0,
        8,
        0,
        .. "data"u8,
        4,
        0,
        0,
        0,
        128,
        200,
        128,
        56,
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

    public static Protocol Showing(CueDesign cue) => Of(Trials(1, 1) with { InstructionSeconds = 1 }, cue: cue);

    public static ProtocolFile WithMedia()
    {
        var image = MediaFile.Checked("a.png", Png, MediaKind.Image);
        var sound = MediaFile.Checked("b.wav", Wav, MediaKind.Sound);
        return new(
            Showing(
                new DisplayCue("右手 <b>&\" 🖐")
                {
                    Image = new(image.Hash, "a.png"),
                    Sound = new(sound.Hash, "b.wav"),
                    CorrectKey = Side.Right,
                }
            ),
            [image, sound]
        );
    }

    public static List<Period> Tasks(this Timeline timeline) =>
        [.. timeline.Periods.Where(period => period.Kind == PeriodKind.Task)];
}
