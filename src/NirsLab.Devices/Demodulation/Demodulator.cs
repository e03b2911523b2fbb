using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>Cuts waveforms into frames, follows where those start, and reads every light's level from each.</summary>
internal sealed class Demodulator
{
    private const int FramesPerSearch = 10;
    private const double GapPeriods = 1.75;
    private const double FoldDecay = 0.7;

    private readonly DemodulationPlan _plan;
    private readonly int _length;
    private readonly double[][] _waveforms;
    private readonly double[] _times;
    private readonly double[] _folded;
    private int _filled;
    private int _start;
    private int _foldOffset;
    private int _frames;
    private bool _isAligned;

    public Demodulator(DemodulationPlan plan, int channelCount)
    {
        _plan = plan;
        _length = plan.FrameSamples;
        _times = new double[3 * _length];
        _folded = new double[_length];
        if (channelCount < plan.Montage.Detectors.Count)
        {
            throw new InputException(
                $"The montage has {plan.Montage.Detectors.Count} detectors, "
                    + $"and the device only {channelCount} channels."
            );
        }

        _waveforms = [.. plan.Montage.Detectors.Select(_ => new double[_times.Length])];
    }

    public List<DemodulatedFrame> Take(SampleBlock block)
    {
        var frames = new List<DemodulatedFrame>();
        var gapSeconds = GapPeriods / _plan.RateHz;
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            // A frame across a gap would mix the slots.
            if (_filled > 0 && block.TimesSeconds[sample] - _times[_filled - 1] > gapSeconds)
            {
                _filled = 0;
                _start = 0;
                _frames = 0;
                _isAligned = false;
                Array.Clear(_folded);
            }

            var row = block.Row(sample);
            for (var detector = 0; detector < _waveforms.Length; detector++)
            {
                _waveforms[detector][_filled] = row[detector];
            }

            _times[_filled++] = block.TimesSeconds[sample];
            if (_filled >= _start + _length && AlignFrame())
            {
                frames.Add(Read());
            }
        }

        return frames;
    }

    /// <summary>Moves to where the frame really starts. Returns false if the frame is then not whole yet.</summary>
    private bool AlignFrame()
    {
        if (!_isAligned && _plan.Division.NeedsFrameStart)
        {
            Fold();
            var expected = (_start + _foldOffset) % _length;
            var isFullSearchDue = _frames % FramesPerSearch == 0;
            _frames++;
            var found = _plan.Division.FindStart(_folded, near: isFullSearchDue ? null : expected);

            // The shift goes the shorter way round the cycle.
            var shift = ((found - expected + (_length * 3 / 2)) % _length) - (_length / 2);
            _start += shift;
            if (_start < 0)
            {
                _start += _length;
            }
            _isAligned = true;
        }

        return _filled >= _start + _length;
    }

    /// <summary>
    /// Adds the frame to a running cyclic average. Each detector counts alike, so that a bright short pair cannot hide
    /// the other slots' edges.
    /// </summary>
    private void Fold()
    {
        TensorPrimitives.Multiply(_folded, FoldDecay, _folded);
        var place = (_start + _foldOffset) % _length;
        foreach (var waveform in _waveforms)
        {
            var frame = waveform.AsSpan(_start, _length);
            var gain = 1 / TensorPrimitives.StdDev<double>(frame);
            if (double.IsFinite(gain))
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
        double Peak(double[] waveform) =>
            Math.Abs(TensorPrimitives.MaxMagnitude<double>(waveform.AsSpan(_start, _length)));

        var frame = new DemodulatedFrame(
            Seconds: _times[_start + (_length / 2)],
            Levels: [.. _plan.Paths.Select(path => Level(path.Channel, path.Slot))],
            Idle: [.. _waveforms.Select((_, detector) => Level(detector, _plan.SlotCount))],
            Peaks: [.. _waveforms.Select(Peak)]
        );

        // A quarter of this frame stays, in case the next one starts early.
        var dropped = _start + _length - (_length / 4);
        foreach (var buffer in _waveforms.Append(_times))
        {
            buffer.AsSpan(dropped.._filled).CopyTo(buffer);
        }

        _filled -= dropped;
        _start = _length / 4;
        _foldOffset = (_foldOffset + dropped) % _length;
        _isAligned = false;
        return frame;
    }
}
