namespace NirsLab.Devices.Simulator;

/// <summary>
/// Decides how hard the simulated subject really works at each cued task. It attends to the first few, and later lapses
/// on some. Instances with the same seed lapse on the same tasks, so the light and the EEG agree.
/// </summary>
internal sealed class Attention(int seed, Func<double, SubjectTask?> cuedTaskAt)
{
    private const int TasksBeforeFirstLapse = 4;
    private const double LapseChance = 0.2;
    private const double LapsedEffort = 0.1;

    private readonly SeededNoise _noise = new(seed, "attention");
    private SubjectTask? _cued;
    private SubjectTask? _performed;
    private int _taskCount;

    /// <summary>Returns the task as the subject does it. Times must be asked in rising order.</summary>
    public SubjectTask? TaskAt(double seconds)
    {
        var cued = cuedTaskAt(seconds);
        if (cued != _cued)
        {
            _cued = cued;
            _performed = cued is null ? null : Begin(cued);
        }

        return _performed;
    }

    private SubjectTask Begin(SubjectTask task)
    {
        _taskCount++;
        var lapses = _taskCount > TasksBeforeFirstLapse && _noise.Uniform() < LapseChance;
        return lapses ? task with { Effort = LapsedEffort * task.Effort } : task;
    }
}
