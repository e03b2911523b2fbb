namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates what the tasks do to hemoglobin. Each task has a balloon of its own, so one response fades while the next
/// rises.
/// </summary>
internal sealed class EvokedResponse(Cap cap)
{
    // After 10 s of a task, total hemoglobin is up by 21% and HbR down by 21%. These make that +0.5 µM HbO and −0.15 µM
    // HbR.
    private const double RestingTotalMicromolar = 1.64;
    private const double RestingHbrMicromolar = 0.71;

    private readonly List<(SubjectTask Task, Balloon Balloon, double[] Shares)> _begun = [];

    public void Advance(SubjectTask? task, double seconds)
    {
        if (task is not null && !_begun.Exists(begun => begun.Task == task))
        {
            _begun.Add((task, new Balloon(), [.. cap.Paths.Select(path => CorticalMap.Share(task, path))]));
        }

        foreach (var begun in _begun)
        {
            begun.Balloon.Advance(begun.Task == task, seconds);
        }
    }

    public HemoglobinChange At(int path)
    {
        var sum = default(HemoglobinChange);
        foreach (var (_, balloon, shares) in _begun)
        {
            var hbr = RestingHbrMicromolar * (balloon.Deoxyhemoglobin - 1);
            var total = RestingTotalMicromolar * (balloon.TotalHemoglobin - 1);
            sum += shares[path] * new HemoglobinChange(total - hbr, hbr);
        }

        return sum;
    }
}
