/** A table's fields, by their position in the format's schema. An absent one has its default value. */
export type TableFields = readonly (FieldValue | undefined)[];

/** A vector of structs holds 64-bit integers, `width` of them in each struct. */
export type FieldValue =
  | number
  | string
  | { readonly table: TableFields }
  | { readonly tables: readonly TableFields[] }
  | { readonly structs: readonly number[]; readonly width: number };

/** Every field gets a slot that suits the widest. Little-endian order makes its start right for a narrower one too. */
const SLOT = 8;

/** Writes front to back: what refers to an object comes first, and is patched once the object has its place. */
class Writer {
  readonly bytes: number[] = [];

  integer(value: number, width: number, at = this.bytes.length): void {
    for (let byte = 0; byte < width; byte++) this.bytes[at + byte] = Math.floor(value / 256 ** byte) & 0xff;
  }

  /** Pads to `remainder` past a multiple of 8, and gives that place. */
  align(remainder = 0): number {
    while (this.bytes.length % 8 !== remainder) this.bytes.push(0);
    return this.bytes.length;
  }

  refer(from: number, value: Exclude<FieldValue, number>): void {
    const place = typeof value === 'object' && 'table' in value ? this.table(value.table) : this.vector(value);
    this.integer(place - from, 4, from);
  }

  private table(fields: TableFields): number {
    const directory = this.align();
    this.integer(4 + 2 * fields.length, 2);
    this.integer(SLOT * (fields.length + 1), 2);
    fields.forEach((field, at) => this.integer(field === undefined ? 0 : SLOT * (at + 1), 2));
    const start = this.align();
    this.integer(start - directory, SLOT);
    for (const field of fields) this.integer(typeof field === 'number' ? field : 0, SLOT);
    fields.forEach((field, at) => {
      if (field !== undefined && typeof field !== 'number') this.refer(start + SLOT * (at + 1), field);
    });
    return start;
  }

  private vector(value: Exclude<FieldValue, number | { table: unknown }>): number {
    const start = this.align(4);
    if (typeof value === 'string') {
      const text = new TextEncoder().encode(value);
      this.integer(text.length, 4);
      for (const byte of text) this.bytes.push(byte);
      this.bytes.push(0);
    } else if ('structs' in value) {
      this.integer(value.structs.length / value.width, 4);
      for (const member of value.structs) this.integer(member, 8);
    } else {
      this.integer(value.tables.length, 4);
      value.tables.forEach(() => this.integer(0, 4));
      value.tables.forEach((table, at) => this.refer(start + 4 * (at + 1), { table }));
    }
    return start;
  }
}

/** A FlatBuffer with this root table. Its length is a multiple of 8. */
export function encodeFlatBuffer(root: TableFields): Uint8Array {
  const writer = new Writer();
  writer.integer(0, 4);
  writer.refer(0, { table: root });
  writer.align();
  return Uint8Array.from(writer.bytes);
}
