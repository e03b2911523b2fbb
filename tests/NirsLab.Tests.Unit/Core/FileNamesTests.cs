namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks which file names are changed for Windows.</summary>
public class FileNamesTests
{
    [Theory]
    [InlineData("aux.csv", "_aux.csv")]
    [InlineData("COM1", "_COM1")]
    [InlineData("Nul .tar.gz", "_Nul .tar.gz")]
    [InlineData("control.snirf", "control.snirf")]
    [InlineData("com10.edf", "com10.edf")]
    [InlineData("run.aux", "run.aux")]
    public void Only_the_names_of_Windows_devices_change(string name, string expected) =>
        Assert.Equal(expected, FileNames.AvoidingDevices(name));
}
