/** @typedef {{row: string, part: string, unit: string}} Channel A row is a site, and a part its wavelength or kind. */

/** A value older than this, in the session's time, is not shown as the present one. */
export const maxAgeSeconds = 3;

// The server keeps this much history, and the widest window shows all of it.
const keptSeconds = 300;

/** Holds the recent points of a set of channels, oldest first. */
export class Series {
  count = 0;

  /** @param {{rateHz: number, channels: Channel[]}} setup */
  constructor({ rateHz, channels }) {
    this.rateHz = rateHz;
    this.channels = channels;

    // With room for twice what is kept, old points need to be dropped only now and then.
    const capacity = 2 * Math.ceil(keptSeconds * rateHz + 2);
    this.times = new Float64Array(capacity);
    this.values = new Float32Array(capacity * channels.length);
  }

  /** @param {{times: Uint8Array, values: Uint8Array}} chunk */
  append(chunk) {
    // The bytes are copied, because they lie unaligned in the receive buffer.
    const times = new Float64Array(chunk.times.slice().buffer);
    const values = new Float32Array(chunk.values.slice().buffer);
    const capacity = this.times.length;
    if (this.count + times.length > capacity) {
      this.#dropOldest(this.count - capacity / 2);
    }
    this.times.set(times, this.count);
    this.values.set(values, this.count * this.channels.length);
    this.count += times.length;
  }

  /**
   * Returns the index of a channel, or -1 if there is no such channel.
   * @param {string} row
   * @param {string} part
   */
  channelOf(row, part) {
    return this.channels.findIndex((channel) => channel.row === row && channel.part === part);
  }

  /**
   * Returns a channel's value at a point.
   * @param {number} point
   * @param {number} channel
   */
  at(point, channel) {
    return this.values[point * this.channels.length + channel];
  }

  /**
   * Returns whether there is a point at or after a time.
   * @param {number} seconds
   */
  reaches(seconds) {
    return this.count > 0 && this.times[this.count - 1] >= seconds;
  }

  /**
   * Returns a channel's newest value, or NaN when that is too old to be called current.
   * @param {number} channel
   * @param {number} notBeforeSeconds
   */
  latest(channel, notBeforeSeconds) {
    if (channel < 0 || !this.reaches(notBeforeSeconds)) {
      return NaN;
    }
    return this.at(this.count - 1, channel);
  }

  /**
   * Returns the first point at or after a time, or `count` if there is none.
   * @param {number} seconds
   */
  firstFrom(seconds) {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < seconds) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Returns a channel's least and greatest values from a point on. Both are zero when it has no values.
   * @param {number} channel
   * @param {number} firstPoint
   */
  extent(channel, firstPoint) {
    let low = Infinity;
    let high = -Infinity;
    for (let point = firstPoint; point < this.count; point++) {
      const value = this.at(point, channel);
      if (value < low) {
        low = value;
      }
      if (value > high) {
        high = value;
      }
    }
    return low <= high ? { low, high } : { low: 0, high: 0 };
  }

  /** @param {number} pointCount */
  #dropOldest(pointCount) {
    this.times.copyWithin(0, pointCount);
    this.values.copyWithin(0, pointCount * this.channels.length);
    this.count -= pointCount;
  }
}
