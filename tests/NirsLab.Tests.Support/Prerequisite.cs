using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Tests.Support;

/// <summary>Deals with a test that needs something that is not installed.</summary>
internal static class Prerequisite
{
    /// <summary>Skips a test that this machine cannot run, or fails it where every test is required.</summary>
    [DoesNotReturn]
    public static void Missing(string reason)
    {
        if (Environment.GetEnvironmentVariable("NIRSLAB_REQUIRE_ALL") == "1")
        {
            Assert.Fail(reason);
        }

        Assert.Skip(reason);
    }
}
