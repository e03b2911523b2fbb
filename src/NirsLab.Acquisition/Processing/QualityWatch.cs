using NirsLab.Analysis.Quality;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Acquisition.Processing;

/// <param name="Override">True when the operator has masked it, and false when they use it whatever its quality.</param>
public sealed record SiteState(Site Site, SiteQuality? Quality, bool IsMasked, bool? Override);

/// <summary>One stream's quality at one moment.</summary>
public sealed record QualityStatus(
    StreamInfo Stream,
    IReadOnlyList<SiteState> Sites,
    IReadOnlyList<Reseating> Advice,
    QualityReport? Report
);

/// <summary>Follows a stream's quality, and decides which sites are masked. A mask changes between two samples, and is stored with that time.</summary>
internal sealed class QualityWatch
{
    private const int ReportsPerStoredOne = 5;

    private readonly StreamInfo _stream;
    private readonly QualityMonitor _monitor;
    private readonly Dictionary<string, Tracked> _sites;
    private readonly Journal _journal;
    private readonly AlarmBoard _alarms;
    private readonly Recorder? _recorder;
    private readonly Lock _gate = new();
    private QualityReport? _report;
    private long _reports;

    public QualityWatch(StreamInfo stream, Journal journal, AlarmBoard alarms, Recorder? recorder)
    {
        _stream = stream;
        _monitor = new QualityMonitor(stream);
        _sites = Site.In(stream).ToDictionary(site => site.Name, site => new Tracked(site));
        _journal = journal;
        _alarms = alarms;
        _recorder = recorder;
    }

    public bool Override(string site, bool? masked, string author)
    {
        lock (_gate)
        {
            if (_sites.TryGetValue(site, out var tracked))
            {
                tracked.Override = masked;
                tracked.Author = author;
            }

            return tracked is not null;
        }
    }

    public QualityStatus Status()
    {
        lock (_gate)
        {
            return new QualityStatus(
                _stream,
                [
                    .. _sites.Values.Select(site => new SiteState(
                        site.Site,
                        site.Latest,
                        site.ShouldBeMasked,
                        site.Override
                    )),
                ],
                Advice(_ => true),
                _report
            );
        }
    }

    /// <summary>The latest window of a site's channels; null before the first, or for a site of another stream.</summary>
    public IReadOnlyList<(Channel Channel, double[] Values)>? WindowOf(string site)
    {
        lock (_gate)
        {
            return _sites.GetValueOrDefault(site) is { } tracked && _monitor.Window is { } window
                ? [.. tracked.Site.Columns.Select(column => (_stream.Channels[column], window.Column(column)))]
                : null;
        }
    }

    /// <summary>The block with NaN in every masked channel. The stored samples are untouched.</summary>
    public SampleBlock Masked(SampleBlock block)
    {
        lock (_gate)
        {
            var masked = block;
            for (var (start, count) = (0, 0); start < block.SampleCount; start += count)
            {
                count = Math.Min(_monitor.SamplesWanted, block.SampleCount - start);
                foreach (var site in _sites.Values)
                {
                    if (Settle(site, block.TimesSeconds[start]))
                    {
                        masked = masked == block ? block.Slice(0, block.SampleCount) : masked;
                        Blank(masked, site.Site.Columns, start, count);
                    }
                }

                if (_monitor.Add(block, start, count) is { } report)
                {
                    Take(report);
                }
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

    private bool Settle(Tracked site, double seconds)
    {
        if ((site.ShouldBeMasked, site.Override) != site.Stored)
        {
            var byOperator = site.Override != site.Stored.Override;
            site.Stored = (site.ShouldBeMasked, site.Override);
            _journal.Write(
                new MaskEvent(
                    seconds,
                    site.Site.Name,
                    site.ShouldBeMasked,
                    site.IsBad ? site.Fault : Fault.None,
                    byOperator ? site.Author : null,
                    site.Override
                )
            );
        }

        return site.Stored.IsMasked;
    }

    private void Take(QualityReport report)
    {
        _report = report;
        foreach (var quality in report.Sites)
        {
            var site = _sites[quality.Site];
            var isBad = quality.Grade == Grade.Bad;
            site.Latest = quality;
            site.Fault = isBad ? quality.Fault : site.Fault;
            site.WasSound = site.WasSound || quality.Grade is Grade.Good or Grade.Unknown;
            site.Rule.Take(quality.Grade);
        }

        if (_reports++ % ReportsPerStoredOne == 0)
        {
            _recorder?.Add(report);
        }

        // What was bad from the start is no news, and a preview has the signal check in view.
        var news = _recorder is null ? [] : Advice(site => site.WasSound && site.Override is null);
        _alarms.Set(
            this,
            news.Count == 0
                ? null
                : $"Gone bad and masked: {string.Join("; ", news.Take(4).Select(advice => advice.Headline))}{(news.Count > 4 ? " and more" : "")}. {news[0].Remedy}"
        );
    }

    private List<Reseating> Advice(Func<Tracked, bool> concerns) =>
        [
            .. Reseating
                .For(
                    [.. _sites.Values.Select(site => site.Site)],
                    _sites.Values.Where(site => site.IsBad).ToDictionary(site => site.Site.Name, site => site.Fault)
                )
                .Where(advice => advice.Sites.Any(name => concerns(_sites[name]))),
        ];

    private sealed class Tracked(Site site)
    {
        public Site Site => site;

        public SiteQuality? Latest { get; set; }

        public Fault Fault { get; set; }

        public MaskRule Rule { get; } = new();

        public bool IsBad => Rule.IsBad;

        public bool WasSound { get; set; }

        public bool? Override { get; set; }

        public string? Author { get; set; }

        public (bool IsMasked, bool? Override) Stored { get; set; }

        public bool ShouldBeMasked => Override ?? IsBad;
    }
}
