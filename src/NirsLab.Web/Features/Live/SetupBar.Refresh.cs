namespace NirsLab.Web.Features.Live;

// Subjects are added, and recordings imported, while this page waits.
public sealed partial class SetupBar
{
    private static readonly TimeSpan ListInterval = TimeSpan.FromSeconds(3);

    private async Task<bool> RefreshListsAsync()
    {
        try
        {
            var caller = await CallerAsync();
            var replayable = await Sessions.ReplayableAsync(caller, _replayId);
            var subjects = await Subjects.ListAsync(caller);
            var shown = (Subjects: SubjectOptions.ToList(), Sources: SourceOptions.ToList());
            (_replayable, _subjects) = (
                NewOnesLast(replayable, _replayable, session => session.Id),
                NewOnesLast(subjects, _subjects!, subject => subject.Id)
            );
            _subjectId = subjects.Find(subject => subject.Id == _subjectId)?.Id;
            _replayId = replayable.Find(session => session.Id == _replayId)?.Id;
            return !SubjectOptions.SequenceEqual(shown.Subjects) || !SourceOptions.SequenceEqual(shown.Sources);
        }
        catch (InputException)
        {
            // The user has lost their access, and the page is about to reload.
            return false;
        }
    }

    // No entry may move from under the pointer in an open list.
    private static List<T> NewOnesLast<T, TKey>(List<T> fresh, List<T> shown, Func<T, TKey> key) =>
        [.. shown.Join(fresh, key, key, (_, entry) => entry).UnionBy(fresh, key)];
}
