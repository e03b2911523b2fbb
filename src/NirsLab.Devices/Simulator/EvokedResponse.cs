namespace NirsLab.Devices.Simulator;

/// <summary>
/// Simulates what the tasks do to hemoglobin. Each task has a separate balloon model, so one response can fade while
/// the next rises.
/// </summary>
internal sealed class EvokedResponse(Cap cap)
{
    // After 10 s of a task, the model's total hemoglobin is up by 21% and its HbR is down by 21%. These resting levels
    // turn that into +0.5 µM of HbO and −0.15 µM of HbR.
    private const double RestingTotalMicromolar = 1.64;
    private const double RestingHbrMicromolar = 0.71;

    private readonly List<(SubjectTask Task, Balloon Balloon, double[] Shares)> _responses = [];

    public void Advance(SubjectTask? task, double seconds)
    {
        if (task is not null && !_responses.Exists(response => response.Task == task))
        {
            _responses.Add((task, new Balloon(), [.. cap.Paths.Select(path => CorticalMap.Share(task, path))]));
        }

        foreach (var response in _responses)
        {
            response.Balloon.Advance(response.Task == task, seconds);
        }
    }

    public HemoglobinChange At(int path)
    {
        var sum = default(HemoglobinChange);
        foreach (var (_, balloon, shares) in _responses)
        {
            var hbr = RestingHbrMicromolar * (balloon.Deoxyhemoglobin - 1);
            var total = RestingTotalMicromolar * (balloon.TotalHemoglobin - 1);
            sum += shares[path] * new HemoglobinChange(total - hbr, hbr);
        }

        return sum;
    }
}
