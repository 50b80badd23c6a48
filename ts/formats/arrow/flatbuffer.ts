// apache-arrow's own reader follows any length that a damaged message gives, and can loop for minutes on one. This
// reader throws a RangeError as soon as anything lies outside the message.
import { dataView } from '../source.js';

const decoder = new TextDecoder();

/** A table of a FlatBuffer. Fields are asked for by their position in the format's schema. */
export class FlatTable {
  private readonly fields: number;

  private constructor(
    readonly view: DataView,
    private readonly start: number,
  ) {
    this.fields = start - view.getInt32(start, true);
  }

  static root(bytes: Uint8Array): FlatTable {
    const view = dataView(bytes);
    return new FlatTable(view, view.getUint32(0, true));
  }

  /** Where a field is; undefined if it has its default value. */
  private place(field: number): number | undefined {
    const entry = 4 + 2 * field;
    const offset = entry < this.view.getUint16(this.fields, true) ? this.view.getUint16(this.fields + entry, true) : 0;
    return offset === 0 ? undefined : this.start + offset;
  }

  private follow(place: number): number {
    return place + this.view.getUint32(place, true);
  }

  integer(field: number, bytes: 1 | 2 | 4 | 8, fallback = 0): number {
    const { view } = this;
    const place = this.place(field);
    if (place === undefined) return fallback;
    if (bytes === 8) return Number(view.getBigInt64(place, true));
    return bytes === 4 ? view.getInt32(place, true) : bytes === 2 ? view.getInt16(place, true) : view.getUint8(place);
  }

  table(field: number): FlatTable | undefined {
    const place = this.place(field);
    return place === undefined ? undefined : new FlatTable(this.view, this.follow(place));
  }

  /** Where each item of a vector is. */
  items(field: number, width: number): number[] {
    const place = this.place(field);
    if (place === undefined) return [];
    const start = this.follow(place) + 4;
    const length = this.view.getUint32(start - 4, true);
    if (start + length * width > this.view.byteLength) throw new RangeError('a vector runs past its end');
    return Array.from({ length }, (_, at) => start + at * width);
  }

  tables(field: number): FlatTable[] {
    return this.items(field, 4).map((place) => new FlatTable(this.view, this.follow(place)));
  }

  text(field: number): string {
    return decoder.decode(Uint8Array.from(this.items(field, 1), (place) => this.view.getUint8(place)));
  }
}
