using NirsLab.Acquisition;
using NirsLab.Analysis.Events;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Simulator;
using NirsLab.Protocols;
using NirsLab.Storage.Catalog;

namespace NirsLab.Tests.Integration.Acquisition;

/// <summary>Checks who may start, steer and stop a session.</summary>
public sealed class ControlTests : AcquisitionTest
{
    [Fact]
    public async Task Of_many_operators_who_start_one_rig_at_once_one_succeeds()
    {
        Task<LiveSession> StartAsync(int index)
        {
            var plan = Plan(new ScriptedDevice()) with { Operator = new Person($"{index}", $"op{index}") };
            return Task.Run(() => Service.RecordAsync(plan));
        }

        var starts = Enumerable.Range(0, 8).Select(StartAsync).ToList();
        await Wait.RefusedAsync("already recording", () => Task.WhenAll(starts));

        var winner = Assert.Single(starts, start => start.IsCompletedSuccessfully);
        Assert.Same(await winner, Service.SessionOn(1));
        Assert.Single(await Store.ListAsync(catalog => catalog.Sessions));
    }

    [Fact]
    public async Task Rigs_record_side_by_side_and_one_failing_leaves_the_other()
    {
        var failing = new ScriptedDevice();
        var sound = new ScriptedDevice();
        var failingLive = await Service.RecordAsync(Plan(failing));
        var soundLive = await Service.RecordAsync(Plan(sound, rigId: 2));
        failing.Send(5);
        failing.End(new IOException("The cable is out."));
        var failed = await ResultAsync(failingLive);
        sound.Send(30);
        sound.End();
        var finished = await ResultAsync(soundLive);

        Assert.Equal((SessionState.Interrupted, 5), (failed.State, failed.Recording.Main.Samples.SampleCount));
        Assert.Contains("The cable is out.", Assert.Single(failed.Events.OfType<AlarmEvent>()).Message);
        Assert.Equal((SessionState.Completed, 30), (finished.State, finished.Recording.Main.Samples.SampleCount));
    }

    [Fact]
    public async Task A_preview_stores_nothing_and_gives_way_only_to_its_own_operator()
    {
        var preview = await Service.PreviewAsync(Plan(new SimulatorSettings()));
        Assert.Equal(LiveSessionPhase.Preview, preview.Status().Phase);
        var refusal = Assert.Throws<InputException>(() => preview.AddNote(First, "lost"));
        Assert.Contains("stores nothing", refusal.Message);
        await Wait.RefusedAsync("first holds", () =>
            Service.RecordAsync(Plan(new SimulatorSettings()) with { Operator = Second })
        );
        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));

        var live = await Service.RecordAsync(Plan(new SimulatorSettings()));

        Assert.True(preview.HasEnded);
        Assert.True(await live.WaitForStoredSamplesAsync());
    }

    [Fact]
    public async Task Only_the_holder_of_the_controls_acts_and_every_act_is_stored()
    {
        var live = await Service.RecordAsync(Plan(new SimulatorSettings()));
        await live.WaitForStoredSamplesAsync();
        Advance(1);
        live.AddMarker(First, " sneeze ");
        Assert.Throws<InputException>(() => live.AddMarker(Second, "refused"));
        Assert.Throws<InputException>(() => live.AddNote(First, "  "));
        live.TakeOver(Second);
        await Wait.RefusedAsync("second holds", () => live.StopAsync(First));
        live.AddNote(Second, "Cap slipped");
        await live.AbortAsync(Second);

        var (state, recording, events) = await ResultAsync(live);

        Assert.Equal(SessionState.Aborted, state);
        Assert.Equal([new Marker(1, 0, "sneeze")], recording.Markers);
        Assert.Equal(
            [(ControlAction.TookOver, "second"), (ControlAction.Aborted, "second")],
            events.OfType<ControlEvent>().Select(entry => (entry.Action, entry.Author))
        );
        Assert.Equal("Cap slipped", Assert.Single(events.OfType<NoteEvent>()).Text);
        Assert.Contains("has ended", Assert.Throws<InputException>(() => live.AddNote(Second, "late")).Message);
    }

    [Fact]
    public async Task A_shutdown_closes_a_running_session_and_says_so()
    {
        var live = await Service.RecordAsync(Plan(new SimulatorSettings()));
        await live.WaitForStoredSamplesAsync();

        await Service.StopAsync(CancellationToken.None);

        var (state, _, events) = await ResultAsync(live);
        Assert.Equal(SessionState.Interrupted, state);
        Assert.Contains(events, entry => entry is AlarmEvent { Message: "The server was shut down." });
    }

    [Fact]
    public async Task A_start_that_is_refused_leaves_no_session()
    {
        var file = await SimulatedFile.WriteAsync(Path.Combine(Folder.Root, "a.snirf"), 5);

        await Wait.RefusedAsync("own markers", () =>
            Service.RecordAsync(Plan(new ReplaySettings(file)) with { Protocol = BuiltInProtocols.Named("demo") })
        );
        await Wait.RefusedAsync("one optical device", () =>
            Service.RecordAsync(new LiveSessionPlan([new SimulatorSettings(), new ReplaySettings(file)], First))
        );
        await Wait.RefusedAsync("speed", () =>
            Service.RecordAsync(Plan(new SimulatorSettings()) with { Speed = double.NaN })
        );

        Assert.Empty(await Store.ListAsync(catalog => catalog.Sessions));
        Assert.Empty(Directory.GetFiles(Folder.SessionsFolder));
    }
}
