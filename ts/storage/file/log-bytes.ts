// The two things that a frame's payload is made of: varints, and fields of bytes that may be NULL.

export const APPEND = 1;
export const DELETE = 2;
export const COUNTER = 3;

export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(256);

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  varint(value: number): void {
    this.reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.buffer[this.length++] = (rest % 128) + 128;
    this.buffer[this.length++] = rest;
  }

  /** A field that is not NULL. That of a NULL is the varint 0. */
  field(source: Uint8Array, start: number, length: number): void {
    this.varint(length + 1);
    this.reserve(length);
    const { buffer } = this;
    if (length > 32) buffer.set(source.subarray(start, start + length), this.length);
    else for (let at = 0; at < length; at++) buffer[this.length + at] = source[start + at];
    this.length += length;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const grown = new Uint8Array(2 * this.buffer.length + more);
    grown.set(this.bytes);
    this.buffer = grown;
  }
}

export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  varint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++] ?? 0;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** Moves past a field, and gives its length, or -1 for NULL. */
  field(): number {
    const length = this.varint() - 1;
    if (length > 0) this.at += length;
    return length;
  }
}
