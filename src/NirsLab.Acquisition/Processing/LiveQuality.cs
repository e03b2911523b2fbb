using NirsLab.Analysis.Events;
using NirsLab.Analysis.Quality;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Acquisition.Processing;

/// <summary>
/// Follows a stream's quality, and decides which sites are masked. A mask changes between two samples, and is stored
/// with that time.
/// </summary>
internal sealed class LiveQuality
{
    private const int StoreEveryNthReport = 5;
    private const int MaxHeadlinesInAlarm = 4;

    private readonly StreamInfo _stream;
    private readonly QualityMonitor _monitor;
    private readonly Dictionary<string, TrackedSite> _sites;
    private readonly SessionEventLog _eventLog;
    private readonly AlarmBoard _alarms;
    private readonly Recorder? _recorder;
    private readonly Lock _gate = new();
    private QualityReport? _report;
    private long _reportCount;

    public LiveQuality(StreamInfo stream, SessionEventLog eventLog, AlarmBoard alarms, Recorder? recorder)
    {
        _stream = stream;
        _monitor = new QualityMonitor(stream);
        _sites = Site.In(stream).ToDictionary(site => site.Name, site => new TrackedSite(site));
        _eventLog = eventLog;
        _alarms = alarms;
        _recorder = recorder;
    }

    public double RateHz => _stream.RateHz;

    public IEnumerable<string> SiteNames => _sites.Keys;

    /// <summary>Sets the operator's choice for a site. Returns false if this stream has no such site.</summary>
    public bool TryOverride(string site, bool? masked, string author)
    {
        lock (_gate)
        {
            if (!_sites.TryGetValue(site, out var tracked))
            {
                return false;
            }

            tracked.Override = masked;
            tracked.Author = author;
            return true;
        }
    }

    public QualityStatus Status()
    {
        lock (_gate)
        {
            var states = _sites.Values.Select(site => new SiteState(
                site.Site,
                site.Latest,
                site.ShouldBeMasked,
                site.Override
            ));
            return new QualityStatus(_stream, [.. states], Advice(_ => true), _report);
        }
    }

    /// <summary>
    /// Returns the latest window of a site's channels. Returns null before the first window, or for a site of another
    /// stream.
    /// </summary>
    public IReadOnlyList<(Channel Channel, double[] Values)>? WindowOf(string site)
    {
        lock (_gate)
        {
            if (!_sites.TryGetValue(site, out var tracked) || _monitor.Window is not { } window)
            {
                return null;
            }

            return [.. tracked.Site.Columns.Select(column => (_stream.Channels[column], window.Column(column)))];
        }
    }

    /// <summary>Returns the block with NaN in every masked channel. The stored samples are untouched.</summary>
    public SampleBlock Masked(SampleBlock block)
    {
        lock (_gate)
        {
            var masked = block;
            var start = 0;
            while (start < block.SampleCount)
            {
                // A stretch ends where the next report is due, so that masks do not depend on how blocks are cut.
                var count = Math.Min(_monitor.SamplesWanted, block.SampleCount - start);
                foreach (var site in _sites.Values)
                {
                    StoreMaskChange(site, block.TimesSeconds[start]);
                    if (!site.ShouldBeMasked)
                    {
                        continue;
                    }

                    if (masked == block)
                    {
                        // The recorder shares the block, so it is copied before the first change.
                        masked = block.Slice(0, block.SampleCount);
                    }

                    Blank(masked, site.Site.Columns, start, count);
                }

                if (_monitor.Add(block, start, count) is { } report)
                {
                    Take(report);
                }

                start += count;
            }

            return masked;
        }
    }

    private static void Blank(SampleBlock block, int[] columns, int start, int count)
    {
        for (var sample = start; sample < start + count; sample++)
        {
            foreach (var column in columns)
            {
                block.Values[(sample * block.ChannelCount) + column] = double.NaN;
            }
        }
    }

    private static string? AlarmFor(List<Reseating> advice)
    {
        if (advice.Count == 0)
        {
            return null;
        }

        var headlines = string.Join("; ", advice.Take(MaxHeadlinesInAlarm).Select(item => item.Headline));
        var more = advice.Count > MaxHeadlinesInAlarm ? " and more" : "";
        return $"Gone bad and masked: {headlines}{more}. {advice[0].Remedy}";
    }

    private void StoreMaskChange(TrackedSite site, double seconds)
    {
        var mask = (site.ShouldBeMasked, site.Override);
        if (mask == site.Stored)
        {
            return;
        }

        var isByOperator = site.Override != site.Stored.Override;
        var author = isByOperator ? site.Author : null;
        var fault = site.IsBad ? site.Fault : Fault.None;
        site.Stored = mask;
        _eventLog.Write(new MaskEvent(seconds, site.Site.Name, site.ShouldBeMasked, fault, author, site.Override));
    }

    private void Take(QualityReport report)
    {
        _report = report;
        foreach (var quality in report.Sites)
        {
            var site = _sites[quality.Site];
            site.Latest = quality;
            site.Rule.Take(quality.Grade);
            if (quality.Grade == Grade.Bad)
            {
                site.Fault = quality.Fault;
            }
            else if (quality.Grade is Grade.Good or Grade.Unknown)
            {
                site.WasUsable = true;
            }
        }

        if (_reportCount % StoreEveryNthReport == 0)
        {
            _recorder?.Add(report);
        }

        _reportCount++;

        // A preview needs no alarm, since it shows the signal check. Sites that were bad from the start raise none
        // either.
        if (_recorder is not null)
        {
            var newAdvice = Advice(site => site.WasUsable && site.Override is null);
            _alarms.Set(AlarmKind.SignalQuality, this, AlarmFor(newAdvice));
        }
    }

    /// <summary>Returns the advice on reseating that concerns at least one site of interest.</summary>
    private List<Reseating> Advice(Func<TrackedSite, bool> isOfInterest)
    {
        var sites = _sites.Values.Select(site => site.Site).ToList();
        var faults = _sites.Values.Where(site => site.IsBad).ToDictionary(site => site.Site.Name, site => site.Fault);
        var advice = Reseating.For(sites, faults);
        return [.. advice.Where(item => item.Sites.Any(name => isOfInterest(_sites[name])))];
    }

    /// <summary>Holds what is known about one site.</summary>
    private sealed class TrackedSite(Site site)
    {
        public Site Site => site;

        public SiteQuality? Latest { get; set; }

        public Fault Fault { get; set; }

        public MaskRule Rule { get; } = new();

        public bool IsBad => Rule.IsBad;

        public bool WasUsable { get; set; }

        public bool? Override { get; set; }

        public string? Author { get; set; }

        /// <summary>This is the mask as it was last written to the session's events.</summary>
        public (bool IsMasked, bool? Override) Stored { get; set; }

        public bool ShouldBeMasked => Override ?? IsBad;
    }
}
