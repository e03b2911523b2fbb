namespace NirsLab.Devices.Instruments;

/// <summary>
/// The offset between a device's clock and ours, with its drift. Delays only ever add, so it is the line that lies under the last
/// ten minutes of observations and closest to them: an edge of their lower convex hull.
/// </summary>
internal sealed class ClockFit
{
    private const double BucketSeconds = 2,
        ShortestSpanSeconds = 4,
        SteepestDrift = 0.05,
        StepSeconds = 0.03;
    private const int MostBuckets = 300,
        BucketsToConfirmStep = 5;

    private readonly List<Point2> _lowest = [];
    private double _bucketStart;
    private Point2 _anchor;

    public bool IsEmpty => _lowest.Count == 0;

    /// <summary>Seconds of offset per second.</summary>
    public double Drift { get; private set; }

    public double At(double deviceSeconds) => _anchor.Y + (Drift * (deviceSeconds - _anchor.X));

    public void Add(double deviceSeconds, double offset)
    {
        var point = new Point2(deviceSeconds, offset);
        double Above(Point2 observed) => observed.Y - At(observed.X);
        if (IsEmpty || Math.Abs(deviceSeconds - _bucketStart) >= BucketSeconds)
        {
            // After a step of either clock, what came before it would bend the line.
            var recent =
                _lowest.Count > BucketsToConfirmStep
                && (
                    _lowest[^BucketsToConfirmStep..].TrueForAll(observed => Above(observed) > StepSeconds)
                    || Above(point) < -StepSeconds
                );
            _lowest.RemoveRange(
                0,
                recent || deviceSeconds < _bucketStart ? _lowest.Count : Math.Max(0, _lowest.Count + 1 - MostBuckets)
            );
            _lowest.Add(point);
            _bucketStart = deviceSeconds;
        }
        else if (Above(point) < Above(_lowest[^1]) && deviceSeconds >= _lowest[^1].X)
        {
            _lowest[^1] = point;
        }
        else
        {
            return;
        }

        Refit();
    }

    private void Refit()
    {
        static double Slope(Point2 from, Point2 to) => (to.Y - from.Y) / (to.X - from.X);
        if (_lowest[^1].X - _lowest[0].X >= ShortestSpanSeconds)
        {
            var hull = new List<Point2>();
            foreach (var point in _lowest)
            {
                while (hull is [.., var before, var last] && !(Slope(before, last) < Slope(last, point)))
                {
                    hull.RemoveAt(hull.Count - 1);
                }

                hull.Add(point);
            }

            var middle = _lowest.Average(point => point.X);
            var edge = Math.Max(1, hull.FindIndex(point => point.X > middle));
            Drift = Math.Clamp(Slope(hull[edge - 1], hull[edge]), -SteepestDrift, SteepestDrift);
        }

        _anchor = _lowest.MinBy(point => point.Y - (Drift * (point.X - _lowest[0].X)));
    }
}
