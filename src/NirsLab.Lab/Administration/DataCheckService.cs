using NirsLab.Lab.Logging;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Administration;

/// <summary>A file that is damaged or gone, with what to do about it.</summary>
/// <param name="File">The path within the data folder.</param>
public sealed record FileProblem(string File, string Problem);

/// <summary>What a check of the data folder found.</summary>
/// <param name="Checked">How many files were read whole.</param>
/// <param name="Skipped">How many sessions were left out because they are being recorded.</param>
public sealed record DataCheck(int Checked, int Skipped, IReadOnlyList<FileProblem> Problems)
{
    public string Summary
    {
        get
        {
            var outcome =
                Problems.Count == 0 ? "and all are sound" : $"and found {Wording.Count(Problems.Count, "problem")}";
            var skipped = Skipped == 0 ? "" : $" Left out: {Wording.Count(Skipped, "running session")}.";
            return $"Checked {Wording.Count(Checked, "file")}, {outcome}.{skipped}";
        }
    }
}

/// <summary>Reads the catalog and every session whole, and salvages the sessions that are damaged.</summary>
public sealed class DataCheckService(LabFolder folder, SessionStore store)
{
    /// <param name="progress">Is told the share of the sessions that has been checked.</param>
    public async Task<DataCheck> CheckAsync(Caller caller, Action<double> progress, CancellationToken cancellation)
    {
        caller.RequireAdministrator();
        if (!folder.HoldsData)
        {
            throw new InputException($"There is no lab in {folder.Root} to check.");
        }

        if (!await Task.Run(folder.IsCatalogSound, cancellation))
        {
            return new DataCheck(1, 0, [new FileProblem("catalog.db", DiskFaults.DamagedCatalog)]);
        }

        await folder.PrepareAsync();
        await store.AddUnlistedFilesAsync();
        var sessions = await store.ListAsync(catalog => catalog.Sessions);
        var finished = sessions.FindAll(session => session.State != SessionState.Running);
        var problems = new List<FileProblem>();
        foreach (var (index, session) in finished.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (await FindProblemAsync(session) is { } problem)
            {
                problems.Add(new FileProblem($"sessions/{session.Id}.db", problem));
            }

            progress((index + 1.0) / finished.Count);
        }

        return new DataCheck(1 + finished.Count, sessions.Count - finished.Count, problems);
    }

    private async Task<string?> FindProblemAsync(Session session)
    {
        try
        {
            if (!await store.CheckAsync(session.Id))
            {
                // Opening the session throws with the reason, if its file is gone.
                store.Open(session).Dispose();
                return "It could not be checked, since another program is using it. Check again later.";
            }

            await using var catalog = folder.OpenCatalog();
            var row = await catalog.Sessions.FindAsync(session.Id);
            var remedy = $"To get all of it back, copy sessions/{session.Id}.db from a backup, and check again.";
            return row?.Damage is { } damage ? $"{damage} {remedy}" : null;
        }
        catch (Exception error) when (FaultLog.KindOf(error) != FaultKind.Bug)
        {
            return FaultLog.MessageOf(error);
        }
    }
}
