namespace NirsLab.Acquisition.Feed;

/// <summary>
/// Holds the points of one read of a <see cref="TraceHistory"/>, laid out as in a <see cref="TraceChunk"/>.
/// </summary>
/// <param name="Next">The position from which to read next.</param>
/// <param name="HasMore">Whether more points are waiting already.</param>
internal readonly record struct TracePoints(byte[] Times, byte[] Values, long Next, bool HasMore);
