/** @typedef {{row: string, part: string, unit: string}} Channel */

// As long as the server keeps, and the widest window.
const keptSeconds = 300;

/** The recent points of one trace set, oldest first. */
export class Series {
  count = 0;

  /** @param {{rateHz: number, channels: Channel[]}} setup */
  constructor({ rateHz, channels }) {
    this.rateHz = rateHz;
    this.channels = channels;
    this.times = new Float64Array(2 * Math.ceil(keptSeconds * rateHz + 2));
    this.values = new Float32Array(this.times.length * channels.length);
  }

  /** @param {{times: Uint8Array, values: Uint8Array}} chunk */
  append(chunk) {
    // Copied, because the bytes lie unaligned in the receive buffer.
    const times = new Float64Array(chunk.times.slice().buffer);
    const width = this.channels.length;
    if (this.count + times.length > this.times.length) {
      const dropped = this.count - this.times.length / 2;
      this.times.copyWithin(0, dropped);
      this.values.copyWithin(0, dropped * width);
      this.count -= dropped;
    }
    this.times.set(times, this.count);
    this.values.set(new Float32Array(chunk.values.slice().buffer), this.count * width);
    this.count += times.length;
  }

  /**
   * @param {number} point
   * @param {number} channel
   */
  at(point, channel) {
    return this.values[point * this.channels.length + channel];
  }

  /**
   * The newest value, or NaN when it is too old to be called current.
   * @param {number} channel
   * @param {number} notBeforeSeconds
   */
  latest(channel, notBeforeSeconds) {
    return channel >= 0 && this.count > 0 && this.times[this.count - 1] >= notBeforeSeconds
      ? this.at(this.count - 1, channel)
      : NaN;
  }

  /** @param {number} seconds */
  firstFrom(seconds) {
    let [low, high] = [0, this.count];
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
   * @param {number} channel
   * @param {number} first
   */
  extent(channel, first) {
    let [low, high] = [Infinity, -Infinity];
    for (let point = first; point < this.count; point++) {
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
}
