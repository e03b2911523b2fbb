using Microsoft.Data.Sqlite;
using NirsLab.Storage;

namespace NirsLab.Tests.Unit.Core;

/// <summary>Checks that a failure's cause is given in our words, and not in the framework's.</summary>
public sealed class CausesTests
{
    [Fact]
    public void Our_own_messages_are_kept_and_the_frameworks_are_replaced()
    {
        const int NoSpace = 28;
        var missing = Assert.Throws<FileNotFoundException>(() => File.ReadAllBytes("no such file.db"));

        Assert.Equal("it is not back", Causes.Of(new IOException("it is not back")));
        Assert.Equal("no such file.db does not exist", Causes.Of(missing));
        Assert.Equal("The disk is full.", Causes.Sentence(new IOException("No space left on device : '/a'", NoSpace)));
        Assert.Equal("it took too long", Causes.Of(new TimeoutException()));
        Assert.Contains("a fault of its own", Causes.Of(new KeyNotFoundException()));
        Assert.Equal(
            Causes.DiskFull,
            DiskFaults.CauseOf(new SqliteException("SQLite Error 13", SQLitePCL.raw.SQLITE_FULL))
        );
    }
}
