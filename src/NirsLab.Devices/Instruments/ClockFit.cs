namespace NirsLab.Devices.Instruments;

/// <summary>
/// Estimates the offset between a device's clock and ours, and its drift. A transmission delay can only raise an
/// observed offset. So the estimate is the closest line that lies under the last ten minutes of observations, which is
/// an edge of their lower convex hull.
/// </summary>
internal sealed class ClockFit
{
    private const double BucketSeconds = 2;
    private const int MaxBuckets = 300;
    private const double MinSpanSeconds = 4;
    private const double MaxDrift = 0.05;

    // Observations that are further than this from the line mean that one of the clocks was stepped.
    private const double StepSeconds = 0.03;
    private const int BucketsToConfirmStep = 5;

    // This holds each bucket's lowest observation, with the device's time as X and the offset as Y.
    private readonly List<Point2> _bucketMinima = [];
    private double _bucketStart;
    private Point2 _anchor;

    public bool IsEmpty => _bucketMinima.Count == 0;

    /// <summary>The offset grows by this many seconds each second.</summary>
    public double Drift { get; private set; }

    /// <summary>Returns the offset at a time on the device's clock.</summary>
    public double At(double deviceSeconds) => _anchor.Y + (Drift * (deviceSeconds - _anchor.X));

    /// <summary>Takes one observation of the offset, which includes an unknown delay.</summary>
    public void Add(double deviceSeconds, double offset)
    {
        var point = new Point2(deviceSeconds, offset);
        if (IsEmpty || Math.Abs(deviceSeconds - _bucketStart) >= BucketSeconds)
        {
            BeginBucket(point);
            Refit();
        }
        else if (HeightAboveLine(point) < HeightAboveLine(_bucketMinima[^1]) && deviceSeconds >= _bucketMinima[^1].X)
        {
            _bucketMinima[^1] = point;
            Refit();
        }
    }

    private static double Slope(Point2 from, Point2 to) => (to.Y - from.Y) / (to.X - from.X);

    private static bool BendsUpward(Point2 first, Point2 middle, Point2 last) =>
        Slope(first, middle) < Slope(middle, last);

    private double HeightAboveLine(Point2 point) => point.Y - At(point.X);

    private void BeginBucket(Point2 point)
    {
        // After a step of either clock, what came before it would bend the line.
        if (HasStepped(point) || point.X < _bucketStart)
        {
            _bucketMinima.Clear();
        }
        else if (_bucketMinima.Count >= MaxBuckets)
        {
            _bucketMinima.RemoveAt(0);
        }

        _bucketMinima.Add(point);
        _bucketStart = point.X;
    }

    /// <summary>
    /// Detects a sudden step of either clock. One point far under the line proves a step. Points above it may just be
    /// delayed, so several are needed.
    /// </summary>
    private bool HasStepped(Point2 point)
    {
        if (_bucketMinima.Count <= BucketsToConfirmStep)
        {
            return false;
        }

        var recent = _bucketMinima[^BucketsToConfirmStep..];
        var steppedUp = recent.TrueForAll(observed => HeightAboveLine(observed) > StepSeconds);
        var steppedDown = HeightAboveLine(point) < -StepSeconds;
        return steppedUp || steppedDown;
    }

    private void Refit()
    {
        if (_bucketMinima[^1].X - _bucketMinima[0].X >= MinSpanSeconds)
        {
            // The edge under the observations' mean time is the line that is closest to them all.
            var hull = LowerHull();
            var meanSeconds = _bucketMinima.Average(point => point.X);
            var edgeEnd = Math.Max(1, hull.FindIndex(point => point.X > meanSeconds));
            Drift = Math.Clamp(Slope(hull[edgeEnd - 1], hull[edgeEnd]), -MaxDrift, MaxDrift);
        }

        // The line goes through the observation that is lowest once the drift is taken off.
        _anchor = _bucketMinima.MinBy(point => point.Y - (Drift * (point.X - _bucketMinima[0].X)));
    }

    private List<Point2> LowerHull()
    {
        var hull = new List<Point2>();
        foreach (var point in _bucketMinima)
        {
            while (hull.Count >= 2 && !BendsUpward(hull[^2], hull[^1], point))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return hull;
    }
}
