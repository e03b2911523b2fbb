using System.IO.Compression;
using System.Text;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Writes a small valid recording in every format that is read.</summary>
internal static class SampleRecordings
{
    /// <summary>This name is in every sample whose format has a place for one.</summary>
    public const string Person = "Harry";

    /// <summary>Writes into an empty folder, and gives the main file.</summary>
    public static string Write(string extension, string folder)
    {
        var path = Path.Join(folder, "sample" + extension);
        switch (extension)
        {
            case ".snirf":
                var snirf = new SampleSnirf();
                snirf.Tags["SubjectID"] = Person;
                snirf.Tags["SubjectName"] = Person;
                snirf.Tags["DateOfBirth"] = "1951-05-02";
                snirf.Root.Write(path);
                return path;
            case ".nirs":
                File.WriteAllBytes(path, new SampleMat().File(new SampleHomer().Variables));
                return path;
            case ".zip":
                using (var inner = new TempFolder())
                {
                    Write(".nirs", Directory.CreateDirectory(inner.PathOf("day")).FullName);
                    File.SetLastWriteTime(inner.PathOf("day/sample.nirs"), new DateTime(2024, 3, 9));
                    ZipFile.CreateFromDirectory(inner.Root, path);
                }

                return path;
            case ".csv":
                RecordingFiles.Write(SampleSnirf.Clean(), path);
                File.WriteAllText(path, $"Subject: {Person}\n" + File.ReadAllText(path));
                return path;
            default:
                return extension switch
                {
                    ".hdr" => SampleNirx.NirStar().Write(folder, "sample"),
                    ".edf" => SampleFiles.Edf(folder),
                    ".bdf" => SampleFiles.Bdf(folder),
                    ".vhdr" => SampleFiles.BrainVision(folder),
                    ".xdf" => SampleFiles.Xdf(folder),
                    _ => throw new ArgumentException($"Add a sample of {extension} here.", nameof(extension)),
                };
        }
    }

    /// <summary>Writes the same sample with a header that claims hundreds of megabytes or more.</summary>
    public static string WriteWithFalseSize(string extension, string folder)
    {
        static byte[] Text(string text) => Encoding.ASCII.GetBytes(text);
        static byte[] Numbers(params long[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

        var path = Write(extension, folder);
        var bytes = File.ReadAllBytes(path);
        void Replace(byte[] truth, byte[] claim)
        {
            var start = bytes.AsSpan().LastIndexOf(truth);
            Assert.True(start >= 0);
            bytes = [.. bytes[..start], .. claim, .. bytes[(start + truth.Length)..]];
        }

        switch (extension)
        {
            case ".snirf":
                Replace(Numbers(20, 12), Numbers(20_000_000, 12));
                break;
            case ".nirs":
                bytes = new SampleMat(IsCompressed: true).File(
                    new Dictionary<string, object>(new SampleHomer().Variables)
                    {
                        ["d"] = new SampleMat.Claim(20_000_000, 12),
                    }
                );
                break;
            case ".zip":
                Replace(
                    BitConverter.GetBytes(new SampleMat().File(new SampleHomer().Variables).Length),
                    BitConverter.GetBytes(2_000_000_000)
                );
                break;
            case ".hdr":
                Replace(Text("Sources=2\r\nDetectors=3"), Text("Sources=90000\r\nDetectors=90000"));
                Replace(Text("2-3:6,"), Text("2-3:6,90000-90000:999999999,"));
                break;
            case ".edf" or ".bdf":
                Replace(Text("10      30      "), Text("9999999930      "));
                break;
            case ".vhdr":
                Replace(Text("NumberOfChannels=3"), Text("NumberOfChannels=300000000"));
                break;
            case ".xdf":
                Replace([1, 0, 0, 0, 4, 10, 0, 0, 0], [1, 0, 0, 0, 4, 0, 0, 0, 0x10]);
                break;
            default:
                throw new ArgumentException($"Add a false claim for {extension} here.", nameof(extension));
        }

        File.WriteAllBytes(path, bytes);
        return path;
    }
}
