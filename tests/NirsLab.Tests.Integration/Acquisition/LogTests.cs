namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks what sessions write to the server's log, and what they keep out of it.</summary>
public sealed class LogTests : AcquisitionTest
{
    [Fact]
    public async Task A_session_logs_its_start_its_device_and_its_outcome_but_no_typed_text()
    {
        var device = new ScriptedDevice();
        var live = await Service.RecordAsync(Plan(device));
        var session = $"Session {live.SessionId} on rig 1";
        var scripted = $"{session}, device 'Scripted device'";
        live.AddNote(First, "Ada sneezed");

        await PassUntilAsync(() => live.Status().Alarms.Count > 0);
        device.Send(5);
        await PassUntilAsync(() => live.Status().Alarms.Count == 0, stepSeconds: 0.01);
        await live.StopAsync(First);

        string[] expected =
        [
            $"{session} started.",
            $"{scripted}: Opened.",
            $"{scripted}: Silent.",
            $"{session}: alarm DeviceSilent raised.",
            $"{scripted}: Back.",
            $"{session}: alarm DeviceSilent cleared.",
        ];
        Assert.Equal(expected, Log.Messages.Take(expected.Length));
        Assert.Contains($"{session} ended: Completed.", Log.Messages);
        Assert.DoesNotContain(Log.Messages, message => message.Contains("Ada") || message.Contains(device.Info.Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Only_a_fault_of_ours_is_logged_with_its_exception(bool isOurs)
    {
        var device = new ScriptedDevice();
        var live = await Service.PreviewAsync(Plan(device));
        Exception failure = isOurs ? new InvalidOperationException("A bug.") : new InputException("Ada.snirf is cut.");

        device.End(failure);
        await live.Completion.WaitAsync(Wait.Limit);

        Assert.Contains("Preview on rig 1, device 'Scripted device': Failed.", Log.Messages);
        Assert.Contains("Preview on rig 1 ended: Interrupted.", Log.Messages);
        Assert.Equal(isOurs, Log.Entries.Any(entry => entry.Error == failure));
        Assert.DoesNotContain(Log.Messages, message => message.Contains("Ada"));
    }
}
