using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <param name="Levels">For each of the plan's paths.</param>
/// <param name="Idle">For each detector, the level in the slot that is never lit.</param>
/// <param name="Peaks">For each detector, its largest magnitude.</param>
internal sealed record DemodulatedFrame(double Seconds, double[] Levels, double[] Idle, double[] Peaks);

/// <summary>Cuts waveforms into frames, follows where those start, and reads every light's level from each.</summary>
internal sealed class Demodulator
{
    private const int FramesPerSearch = 10;
    private const double FoldKept = 0.7;

    private readonly DemodulationPlan _plan;
    private readonly int _length;
    private readonly double[][] _waveforms;
    private readonly double[] _times;
    private readonly double[] _folded;
    private int _filled,
        _start,
        _foldOffset,
        _frames;
    private bool _isPlaced;

    public Demodulator(DemodulationPlan plan, int channelCount)
    {
        _plan = plan;
        _length = plan.FrameSamples;
        _times = new double[3 * _length];
        _folded = new double[_length];
        if (channelCount < plan.Montage.Detectors.Count)
        {
            throw new InputException(
                $"The montage has {plan.Montage.Detectors.Count} detectors, and the device only {channelCount} channels."
            );
        }

        _waveforms = [.. plan.Montage.Detectors.Select(_ => new double[_times.Length])];
    }

    public List<DemodulatedFrame> Take(SampleBlock block)
    {
        var frames = new List<DemodulatedFrame>();
        var gapSeconds = 1.75 / _plan.RateHz;
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            // A frame across a gap would mix the slots.
            if (_filled > 0 && block.TimesSeconds[sample] - _times[_filled - 1] > gapSeconds)
            {
                _filled = 0;
                _start = 0;
                _frames = 0;
                _isPlaced = false;
                Array.Clear(_folded);
            }

            var row = block.Row(sample);
            for (var detector = 0; detector < _waveforms.Length; detector++)
            {
                _waveforms[detector][_filled] = row[detector];
            }

            _times[_filled++] = block.TimesSeconds[sample];
            if (_filled >= _start + _length && Place())
            {
                frames.Add(Read());
            }
        }

        return frames;
    }

    /// <summary>False if the frame turns out to start later, and is not whole yet.</summary>
    private bool Place()
    {
        if (!_isPlaced && _plan.Division.NeedsFrameStart)
        {
            Fold();
            var expected = (_start + _foldOffset) % _length;
            var shift =
                (
                    (
                        _plan.Division.FindStart(_folded, _frames++ % FramesPerSearch == 0 ? null : expected)
                        - expected
                        + (_length * 3 / 2)
                    ) % _length
                ) - (_length / 2);
            _start = _start + shift + (_start + shift < 0 ? _length : 0);
            _isPlaced = true;
        }

        return _filled >= _start + _length;
    }

    /// <summary>Each detector counts alike, so that a bright short pair cannot hide the other slots' edges.</summary>
    private void Fold()
    {
        TensorPrimitives.Multiply(_folded, FoldKept, _folded);
        var place = (_start + _foldOffset) % _length;
        foreach (var waveform in _waveforms)
        {
            var frame = waveform.AsSpan(_start, _length);
            if (1 / TensorPrimitives.StdDev<double>(frame) is var gain && double.IsFinite(gain))
            {
                TensorPrimitives.MultiplyAdd(frame[..^place], gain, _folded.AsSpan(place), _folded.AsSpan(place));
                TensorPrimitives.MultiplyAdd(frame[^place..], gain, _folded.AsSpan(0, place), _folded.AsSpan(0, place));
            }
        }
    }

    private DemodulatedFrame Read()
    {
        double Level(int detector, int slot) =>
            _plan.Division.Level(_waveforms[detector].AsSpan(_start, _length), slot);
        var frame = new DemodulatedFrame(
            _times[_start + (_length / 2)],
            [.. _plan.Paths.Select(path => Level(path.Channel, path.Slot))],
            [.. _waveforms.Select((_, detector) => Level(detector, _plan.SlotCount))],
            [
                .. _waveforms.Select(waveform =>
                    Math.Abs(TensorPrimitives.MaxMagnitude<double>(waveform.AsSpan(_start, _length)))
                ),
            ]
        );

        // A quarter of this frame stays, in case the next one starts early.
        var dropped = _start + _length - (_length / 4);
        foreach (var buffer in _waveforms.Append(_times))
        {
            buffer.AsSpan(dropped.._filled).CopyTo(buffer);
        }

        _filled = _filled - dropped;
        _start = _length / 4;
        _foldOffset = (_foldOffset + dropped) % _length;
        _isPlaced = false;
        return frame;
    }
}
