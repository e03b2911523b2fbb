namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks that a full disk is told from a wrong path.</summary>
public sealed class DiskExceptionTests
{
    private const int UnixNoSpace = 28;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    [Theory]
    [InlineData(UnixNoSpace)]
    [InlineData(WindowsDiskFull)]
    public void A_full_disk_is_not_the_users_mistake(int errorCode) =>
        Assert.IsType<DiskException>(DiskException.OrInput("It failed.", new IOException("Full.", errorCode)));

    [Fact]
    public void A_missing_folder_is_the_users_mistake() =>
        Assert.IsType<InputException>(DiskException.OrInput("It failed.", new DirectoryNotFoundException()));
}
