/** Bytes that grow at their end. */
export class ByteBuffer {
  bytes = new Uint8Array(256);
  length = 0;

  get written(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  /** Makes room for more bytes, and gives the array to put them in. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const { written } = this;
      this.bytes = new Uint8Array(Math.max(2 * this.bytes.length, this.length + count));
      this.bytes.set(written);
    }
    return this.bytes;
  }

  byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  /** For a few bytes, a loop beats making a view. */
  append(source: Uint8Array, start = 0, end = source.length): void {
    const target = this.reserve(end - start);
    if (end - start > 64) target.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end;) target[to++] = source[from++];
    this.length += end - start;
  }

  /** The low `count` bytes of a 32-bit integer, the lowest first. */
  littleEndian(value: number, count: number): void {
    const target = this.reserve(count);
    for (let at = 0; at < count; at++) target[this.length++] = value >> (8 * at);
  }

  /** Seven bits a byte, the lowest first. */
  varint(value: number): void {
    for (; value >= 0x80; value = Math.floor(value / 0x80)) this.byte((value % 0x80) | 0x80);
    this.byte(value);
  }
}
