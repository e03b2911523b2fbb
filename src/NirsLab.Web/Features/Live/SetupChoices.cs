using NirsLab.Acquisition;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Live;

/// <summary>
/// Holds what the set-up bar offers and what the operator has chosen. The chosen subject's study decides which
/// protocols, recordings and decoders are offered.
/// </summary>
internal sealed class SetupChoices(
    Rig rig,
    List<Subject> subjects,
    List<Session> replayable,
    List<OfferedProtocol> protocols,
    List<SavedDecoder> decoders
)
{
    private List<Session> _replayable = replayable;
    private List<OfferedProtocol> _protocols = protocols;
    private int? _lastStudyId;

    public Rig Rig { get; set; } = rig;

    public List<Subject> Subjects { get; private set; } = subjects;

    public int? SubjectId { get; set; }

    /// <summary>The stored session to replay, or null to use the rig's devices.</summary>
    public string? ReplayId { get; set; }

    public int? ProtocolId { get; set; }

    public int? Seed { get; set; }

    public bool SimulatesAnswers { get; set; } = true;

    public FeedbackDisplay? ReplayFeedback { get; set; }

    public int? DecoderId { get; set; }

    /// <summary>Whether the decoder decides on a sliding window, as well as on each trial.</summary>
    public bool Slides { get; set; } = true;

    public double Speed { get; set; } = 1;

    public Subject? Subject => Subjects.Find(subject => subject.Id == SubjectId);

    public SavedProtocol? Protocol => FindProtocol(ProtocolId)?.Saved;

    /// <summary>Says whom the chosen decoder learned from, if that was not the chosen subject.</summary>
    public string? DecoderWarning
    {
        get
        {
            var decoder = decoders.Find(candidate => candidate.Id == DecoderId);
            if (
                decoder is null
                || Subject is null
                || decoder.TrainedOn.Exists(session => session.SubjectId == SubjectId)
            )
            {
                return null;
            }

            var codes = decoder.TrainedOn.Select(session => session.Subject?.Code).Distinct().Order();
            return $"The decoder “{decoder.Name}” learned from {string.Join(", ", codes)}, not from {Subject.Code}. "
                + "It may do no better than chance on another person.";
        }
    }

    /// <summary>An example of the timeline that will run, or null if no protocol will.</summary>
    public Timeline? Timeline => ReplayId is null ? FindProtocol(ProtocolId)?.Timeline : null;

    public bool IsRealTime => ReplayId is null && Rig.Devices().Any(device => device.Driver.IsRealTime);

    public bool CanSimulateAnswers =>
        Timeline?.NeedsAnswers == true && Rig.Devices().All(device => device.Driver.CanSimulateAnswers);

    public bool HasDecoders => decoders.Exists(decoder => IsInStudy(decoder.StudyId));

    public LiveSessionSetup ToSetup() =>
        new(Rig.Id, SubjectId, ReplayId)
        {
            ProtocolId = ReplayId is null ? ProtocolId : null,
            ProtocolRevision = Protocol?.Revision,
            RigRevision = Rig.Revision,
            Speed = IsRealTime ? 1 : Speed,
            Seed = Seed,
            SimulatesAnswers = CanSimulateAnswers && SimulatesAnswers,
            DecoderId = DecoderId,
            Slides = Slides,
            ReplayFeedback = ReplayFeedback,
        };

    public List<(int? Value, string Text)> SubjectOptions() => [.. SelectOptions.OfSubjects(Subjects)];

    /// <summary>Offers the rig's own devices, if it has any, and then the recordings that can be replayed.</summary>
    public List<(string? Value, string Text)> ReplayOptions()
    {
        var options = new List<(string?, string)>();
        if (Rig.Devices().Count > 0)
        {
            options.Add((null, Rig.DescribeDevices()));
        }

        foreach (var session in _replayable.Where(session => IsInStudy(session.StudyId)))
        {
            options.Add((session.Id, $"{LivePlanner.ReplayName(session)} · {session.Subject?.Code}"));
        }

        return options;
    }

    public List<(int? Value, string Text)> ProtocolOptions()
    {
        var options = StudyProtocols().ConvertAll<(int?, string)>(protocol => (protocol.Saved.Id, protocol.Title));
        options.Add((null, "None: record until stopped"));
        return options;
    }

    public IEnumerable<(int? Value, string Text)> DecoderOptions()
    {
        var inStudy = decoders.Where(decoder => IsInStudy(decoder.StudyId));
        return inStudy.Select(decoder => (decoder.Id, $"{decoder.Name} ({decoder.Classes})")).OrNone("None");
    }

    /// <summary>Chooses the first protocol, and whatever a link has asked for that exists.</summary>
    public void ChooseDefaults(string? linkedReplayId, int? linkedDecoderId)
    {
        var linkedReplay = _replayable.Find(session => session.Id == linkedReplayId);
        ReplayId = linkedReplay?.Id;
        SubjectId = linkedReplay?.SubjectId;
        DecoderId = decoders.Find(decoder => decoder.Id == linkedDecoderId)?.Id;
        ChooseProtocolNamed(null);
    }

    /// <summary>Restores the choices that were made for the rig's last session or current preview.</summary>
    public void Restore(LiveSessionSetup last, LiveSessionPlan lastPlan, bool isPreviewing)
    {
        _lastStudyId = lastPlan.StudyId;
        Speed = last.Speed;

        // If the last protocol needed no answers, the operator did not choose who gives them, so the default stays.
        var neededAnswers = FindProtocol(last.ProtocolId)?.Timeline.NeedsAnswers == true;
        SimulatesAnswers = last.SimulatesAnswers || !neededAnswers;

        if (last.ReplayId is null)
        {
            // A protocol that has been edited since has another id.
            ProtocolId = last.ProtocolId;
            if (!ProtocolOptions().Offers(ProtocolId))
            {
                ChooseProtocolNamed(lastPlan.Protocol?.Name);
            }
        }

        // After a session the subject must be chosen again, so that the next person is not recorded under the last
        // one's code.
        if (isPreviewing)
        {
            SubjectId = last.SubjectId;
            ReplayId = last.ReplayId;
            Seed = last.Seed;
            DecoderId = last.DecoderId;
            Slides = last.Slides;
            ReplayFeedback = last.ReplayFeedback;
        }
    }

    /// <summary>Chooses the latest version of a protocol, if it is offered.</summary>
    public void ChooseProtocolOf(Guid familyId)
    {
        if (_protocols.Find(protocol => protocol.Saved.FamilyId == familyId) is { } latest)
        {
            _lastStudyId = latest.Saved.StudyId;
            ProtocolId = latest.Saved.Id;
            KeepWithinStudy();
        }
    }

    /// <summary>Returns whether a fresh list of protocols is the one that is offered.</summary>
    public bool OffersExactly(List<SavedProtocol> fresh)
    {
        var offered = _protocols.Select(protocol => (protocol.Saved.Id, protocol.Saved.Revision));
        return offered.SequenceEqual(fresh.Select(saved => (saved.Id, saved.Revision)));
    }

    /// <summary>Takes a fresh list of protocols, and returns what to say if the chosen one has changed.</summary>
    public string? UpdateProtocols(List<OfferedProtocol> fresh)
    {
        var before = Protocol;
        _protocols = fresh;
        if (before is null)
        {
            return null;
        }

        var now = fresh.Find(protocol => protocol.Saved.FamilyId == before.FamilyId)?.Saved;
        ProtocolId = now?.Id;
        if (now is null)
        {
            return $"The protocol “{before.Name}” has been deleted. Choose another.";
        }

        var isSame = now.Id == before.Id && now.Revision == before.Revision;
        return isSame ? null : $"The protocol “{now.Name}” has just been edited. Start runs version {now.Version}.";
    }

    /// <summary>
    /// Drops the choices that the subject's study does not offer. A protocol is replaced by the study's own protocol of
    /// the same name.
    /// </summary>
    public void KeepWithinStudy()
    {
        if (!DecoderOptions().Offers(DecoderId))
        {
            DecoderId = null;
        }

        if (!ReplayOptions().Offers(ReplayId))
        {
            ReplayId = null;
        }

        if (!ProtocolOptions().Offers(ProtocolId))
        {
            ChooseProtocolNamed(FindProtocol(ProtocolId)?.Saved.Name);
        }
    }

    /// <summary>
    /// Takes fresh lists of subjects and recordings, and returns whether what is offered has changed.
    /// </summary>
    public bool UpdateLists(List<Subject> freshSubjects, List<Session> freshReplayable)
    {
        var subjectsBefore = SubjectOptions();
        var replaysBefore = ReplayOptions();
        Subjects = NewOnesLast(freshSubjects, Subjects, subject => subject.Id);
        _replayable = NewOnesLast(freshReplayable, _replayable, session => session.Id);

        // A subject or recording that has gone is no longer chosen.
        SubjectId = Subject?.Id;
        ReplayId = _replayable.Find(session => session.Id == ReplayId)?.Id;
        return !SubjectOptions().SequenceEqual(subjectsBefore) || !ReplayOptions().SequenceEqual(replaysBefore);
    }

    // The entries that are shown keep their order, so that none moves while the user is choosing from the list.
    private static List<T> NewOnesLast<T, TKey>(List<T> fresh, List<T> shown, Func<T, TKey> keyOf)
    {
        var stillThere = shown.Join(fresh, keyOf, keyOf, (_, freshEntry) => freshEntry);
        return [.. stillThere.UnionBy(fresh, keyOf)];
    }

    /// <summary>Returns whether a study is the subject's. Until a subject is chosen, every study counts.</summary>
    private bool IsInStudy(int? studyId) => Subject is null || Subject.StudyId == studyId;

    private OfferedProtocol? FindProtocol(int? id) => _protocols.Find(protocol => protocol.Saved.Id == id);

    private List<OfferedProtocol> StudyProtocols()
    {
        var studyId = Subject?.StudyId ?? _lastStudyId ?? Subjects.FirstOrDefault()?.StudyId;
        return _protocols.FindAll(protocol => protocol.Saved.StudyId == studyId);
    }

    /// <summary>Chooses the study's protocol of a name, or else its first.</summary>
    private void ChooseProtocolNamed(string? name)
    {
        var offered = StudyProtocols();
        var chosen = offered.Find(protocol => protocol.Saved.Name == name) ?? offered.FirstOrDefault();
        ProtocolId = chosen?.Saved.Id;
    }
}
