using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using NirsLab.Lab.Access;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Logging;
using NirsLab.Storage;
using NirsLab.Tests.Support.Lab;
using NirsLab.Web.Api;

namespace NirsLab.Tests.Integration.Web;

/// <summary>Checks what reaches the files in the lab's logs folder, and how each kind of failure is answered.</summary>
public sealed class LogTests
{
    private const string SubjectCode = "P-01";

    [Fact]
    public async Task The_log_tells_of_the_server_a_session_and_a_job_but_not_of_the_subject()
    {
        await using var lab = await TestLab.StartAsync();
        var sessionId = await lab.RecordAsync();
        await lab.Get<JobRunner>().RunAsync("Counting", () => 1, CancellationToken.None);

        await lab.RestartAsync();

        var log = ReadLog(lab);
        Assert.Contains("is listening on http://127.0.0.1:", log);
        Assert.Contains($"Session {sessionId} on rig {lab.RigId} started.", log);
        Assert.Contains($"Session {sessionId} on rig {lab.RigId} ended: ", log);
        Assert.Contains("The job \"Counting\" finished after", log);
        Assert.Contains("The server has stopped.", log);
        Assert.DoesNotContain(SubjectCode, log);
    }

    [Fact]
    public async Task A_bug_and_a_disk_fault_are_logged_without_their_messages_and_a_users_mistake_is_not_logged()
    {
        await using var lab = await TestLab.OpenWithoutServerAsync();
        var faults = lab.Get<FaultLog>();

        faults.Report("Averaging", new InvalidOperationException($"{SubjectCode} has no key."));
        faults.Report("Exporting", new DiskException($"There is no room for {SubjectCode}.snirf."));
        faults.Report("Renaming", new InputException($"{SubjectCode} is taken."));

        var log = ReadLog(lab);
        Assert.Contains("Averaging failed. Cause: Bug.", log);
        Assert.Contains("System.InvalidOperationException", log);
        Assert.Contains("Exporting failed. Cause: Disk.", log);
        Assert.DoesNotContain("Renaming", log);
        Assert.DoesNotContain(SubjectCode, log);
    }

    [Fact]
    public async Task A_route_answers_400_only_for_a_users_mistake()
    {
        await using var lab = await TestLab.OpenWithoutServerAsync();

        var mistake = await AnswerToAsync(lab, new InputException("The label is empty."));
        var diskFault = await AnswerToAsync(lab, new DiskException("The disk is full."));
        var bug = await AnswerToAsync(lab, new InvalidOperationException("The sequence is empty."));

        Assert.Equal(StatusCodes.Status400BadRequest, mistake.StatusCode);
        Assert.Equal("The label is empty.", mistake.ProblemDetails.Detail);
        Assert.Equal(StatusCodes.Status507InsufficientStorage, diskFault.StatusCode);
        Assert.Equal("The disk is full.", diskFault.ProblemDetails.Detail);
        Assert.Equal(StatusCodes.Status500InternalServerError, bug.StatusCode);
        Assert.StartsWith("This failed through a fault in NirsLab", bug.ProblemDetails.Detail);
        Assert.Contains("failed. Cause: Bug.", ReadLog(lab));
    }

    /// <summary>Returns what the API answers when a route throws an error.</summary>
    private static async Task<ProblemHttpResult> AnswerToAsync(TestLab lab, Exception error)
    {
        var filter = new FailureFilter(lab.Get<FaultLog>(), lab.Get<LabAccess>(), lab.Get<RefusalLog>());
        var request = EndpointFilterInvocationContext.Create(new DefaultHttpContext());
        var answer = await filter.InvokeAsync(request, _ => throw error);
        return Assert.IsType<ProblemHttpResult>(answer);
    }

    // There are two files if the test runs over midnight.
    private static string ReadLog(TestLab lab)
    {
        var folder = Path.Combine(lab.Get<LabFolder>().Root, "logs");
        return string.Concat(Directory.GetFiles(folder, "nirslab-*.log").Select(ReadOpenFile));
    }

    // The lab still has the file open for writing.
    private static string ReadOpenFile(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file);
        return reader.ReadToEnd();
    }
}
