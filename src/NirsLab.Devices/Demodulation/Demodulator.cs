using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Cuts waveforms into frames, tracks where the frames start, and reads every light's level from each frame.
/// </summary>
internal sealed class Demodulator
{
    private const int BufferFrames = 3;
    private const int FramesPerFullSearch = 10;
    private const double GapPeriods = 1.75;
    private const double AverageDecay = 0.7;

    private readonly DemodulationPlan _plan;
    private readonly int _frameSamples;
    private readonly double[][] _waveforms;
    private readonly double[] _times;
    private readonly double[] _cyclicAverage;
    private int _bufferedSamples;
    private int _frameStart;

    // The buffers' first sample falls at this index of the cyclic average.
    private int _averageOffset;
    private int _frameCount;
    private bool _isAligned;

    public Demodulator(DemodulationPlan plan, int channelCount)
    {
        _plan = plan;
        _frameSamples = plan.FrameSamples;
        _times = new double[BufferFrames * _frameSamples];
        _cyclicAverage = new double[_frameSamples];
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
            if (_bufferedSamples > 0 && block.TimesSeconds[sample] - _times[_bufferedSamples - 1] > gapSeconds)
            {
                _bufferedSamples = 0;
                _frameStart = 0;
                _frameCount = 0;
                _isAligned = false;
                Array.Clear(_cyclicAverage);
            }

            var row = block.Row(sample);
            for (var detector = 0; detector < _waveforms.Length; detector++)
            {
                _waveforms[detector][_bufferedSamples] = row[detector];
            }

            _times[_bufferedSamples] = block.TimesSeconds[sample];
            _bufferedSamples++;
            if (_bufferedSamples >= _frameStart + _frameSamples && AlignFrame())
            {
                frames.Add(ReadFrame());
            }
        }

        return frames;
    }

    /// <summary>Moves to where the frame really starts. Returns false if the frame is then not whole yet.</summary>
    private bool AlignFrame()
    {
        if (!_isAligned && _plan.Division.NeedsFrameStart)
        {
            AddToCyclicAverage();
            var expected = (_frameStart + _averageOffset) % _frameSamples;
            var isFullSearchDue = _frameCount % FramesPerFullSearch == 0;
            _frameCount++;
            var found = _plan.Division.FindStart(_cyclicAverage, near: isFullSearchDue ? null : expected);

            // The start is cyclic, so the shift is wrapped to within half a frame either way.
            var shift = ((found - expected + (_frameSamples * 3 / 2)) % _frameSamples) - (_frameSamples / 2);
            _frameStart += shift;
            if (_frameStart < 0)
            {
                _frameStart += _frameSamples;
            }
            _isAligned = true;
        }

        return _bufferedSamples >= _frameStart + _frameSamples;
    }

    /// <summary>
    /// Adds the frame to a running cyclic average. Each detector counts alike, so that a bright short pair cannot hide
    /// the other slots' edges.
    /// </summary>
    private void AddToCyclicAverage()
    {
        TensorPrimitives.Multiply(_cyclicAverage, AverageDecay, _cyclicAverage);
        var phase = (_frameStart + _averageOffset) % _frameSamples;
        foreach (var waveform in _waveforms)
        {
            var frame = waveform.AsSpan(_frameStart, _frameSamples);
            var gain = 1 / TensorPrimitives.StdDev<double>(frame);
            if (double.IsFinite(gain))
            {
                // The frame is added from its phase onwards, and its end wraps round to the front.
                var back = _cyclicAverage.AsSpan(phase);
                var front = _cyclicAverage.AsSpan(0, phase);
                TensorPrimitives.MultiplyAdd(frame[..^phase], gain, back, back);
                TensorPrimitives.MultiplyAdd(frame[^phase..], gain, front, front);
            }
        }
    }

    private DemodulatedFrame ReadFrame()
    {
        double Level(int detector, int slot) =>
            _plan.Division.Level(_waveforms[detector].AsSpan(_frameStart, _frameSamples), slot);
        double Peak(double[] waveform) =>
            Math.Abs(TensorPrimitives.MaxMagnitude<double>(waveform.AsSpan(_frameStart, _frameSamples)));

        var frame = new DemodulatedFrame(
            Seconds: _times[_frameStart + (_frameSamples / 2)],
            Levels: [.. _plan.Paths.Select(path => Level(path.Channel, path.Slot))],
            Idle: [.. _waveforms.Select((_, detector) => Level(detector, _plan.SlotCount))],
            Peaks: [.. _waveforms.Select(Peak)]
        );

        // A quarter of this frame stays, in case the next one starts early.
        var dropped = _frameStart + _frameSamples - (_frameSamples / 4);
        foreach (var buffer in _waveforms.Append(_times))
        {
            buffer.AsSpan(dropped.._bufferedSamples).CopyTo(buffer);
        }

        _bufferedSamples -= dropped;
        _frameStart = _frameSamples / 4;
        _averageOffset = (_averageOffset + dropped) % _frameSamples;
        _isAligned = false;
        return frame;
    }
}
