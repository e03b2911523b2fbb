namespace NirsLab.Devices.Simulator;

/// <summary>What the subject really does. Like a person, it starts fresh and later lets some cues pass. Each stream has one, and all lapse alike.</summary>
internal sealed class Attention(int seed, Func<double, SubjectTask?> cuedAt)
{
    private const int FreshTasks = 4;
    private const double LapseChance = 0.2;
    private const double LapsedEffort = 0.1;

    private readonly SeededNoise _noise = new(seed, "attention");
    private SubjectTask? _cued;
    private SubjectTask? _done;
    private int _tasks;

    /// <summary>To be asked in order of time.</summary>
    public SubjectTask? TaskAt(double seconds)
    {
        if (_cued != (_cued = cuedAt(seconds)))
        {
            _done =
                _cued is not null && ++_tasks > FreshTasks && _noise.Uniform() < LapseChance
                    ? _cued with
                    {
                        Effort = LapsedEffort * _cued.Effort,
                    }
                    : _cued;
        }

        return _done;
    }
}
