namespace NirsLab.Devices.Simulator;

/// <summary>
/// Decides what the simulated subject really does. Like a person, it starts fresh and later lets some cues pass. Each
/// stream has its own instance, and all lapse alike.
/// </summary>
internal sealed class Attention(int seed, Func<double, SubjectTask?> cuedAt)
{
    private const int FreshTasks = 4;
    private const double LapseChance = 0.2;
    private const double LapsedEffort = 0.1;

    private readonly SeededNoise _noise = new(seed, "attention");
    private SubjectTask? _cued;
    private SubjectTask? _done;
    private int _tasks;

    /// <summary>Returns the task as the subject does it. Times must be asked in rising order.</summary>
    public SubjectTask? TaskAt(double seconds)
    {
        var cued = cuedAt(seconds);
        if (cued != _cued)
        {
            _cued = cued;
            _done = cued is null ? null : Begin(cued);
        }

        return _done;
    }

    private SubjectTask Begin(SubjectTask task)
    {
        _tasks++;
        var lapses = _tasks > FreshTasks && _noise.Uniform() < LapseChance;
        return lapses ? task with { Effort = LapsedEffort * task.Effort } : task;
    }
}
