// Arrays of objects as tables. Every row is looked at before a column gets its type.
import { BodkinError } from '../core/errors.js';
import { BLOB, BOOLEAN, FLOAT, HUGEINT, INT128_RANGE, INT64_RANGE, INTEGER, NULL_TYPE, TEXT } from '../core/types.js';
import { type Field, listType, type SqlType, structType, timestampType, typeRange } from '../core/types.js';
import type { Value } from '../core/value.js';
import { Arena } from '../kernels/arena.js';
import { shapeOf } from '../kernels/shape.js';
import { writeValues } from '../kernels/values.js';
import type { ExternalTable } from './external-table.js';
import { checkColumnCount, checkDepth } from './failures.js';
import { uniqueNames } from './names.js';
import { pieceRows } from './stored-values.js';

type Kind = 'boolean' | 'number' | 'string' | 'Date' | 'Uint8Array' | 'array' | 'object';
type Row = Readonly<Record<string, unknown>>;

const DATE_TYPE = timestampType(3);
const DATE_RANGE = typeRange(DATE_TYPE) ?? INT64_RANGE;

/** By tag and not by `instanceof`, which fails for values of another realm. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function kindOf(value: unknown): Kind | undefined {
  const type = typeof value;
  if (type === 'number' || type === 'bigint') return 'number';
  if (type === 'string' || type === 'boolean') return type;
  const tag = tagOf(value);
  if (tag === 'Date' || tag === 'Uint8Array') return tag;
  if (tag === 'Array' || (ArrayBuffer.isView(value) && tag !== 'DataView')) return 'array';
  // A row of an apache-arrow table is an object too.
  return tag === 'Object' || tag === 'Row' ? 'object' : undefined;
}

/** What has been seen at one place in the rows: a column, a field of it, or the elements of a list. */
class Place {
  private kind: Kind | undefined;
  private hasFloat = false;
  private hasHugeInteger = false;
  /** A bigint that a FLOAT cannot hold exactly. */
  private inexact: bigint | undefined;
  private element: Place | undefined;
  readonly members = new Map<string, Place>();

  constructor(
    private readonly path: string,
    private readonly depth: number,
  ) {
    checkDepth(depth);
  }

  observe(value: unknown, row: number): void {
    if (value === null || value === undefined) return;
    const kind = kindOf(value);
    if (!kind) throw this.failure('TYPE', row, `a ${tagOf(value)}, which has no SQL type`);
    this.kind ??= kind;
    if (kind !== this.kind) throw this.failure('TYPE', row, `of type ${kind}, but earlier of type ${this.kind}`);
    if (kind === 'number') this.observeNumber(value as number | bigint, row);
    else if (kind === 'Date') this.observeDate((value as Date).getTime(), row);
    else if (kind === 'object') this.observeMembers(value as Row, row);
    else if (kind === 'array') for (const element of value as unknown[]) this.elements().observe(element, row);
  }

  private elements(): Place {
    return (this.element ??= new Place(`${this.path}[]`, this.depth + 1));
  }

  private observeNumber(value: number | bigint, row: number): void {
    if (typeof value === 'number') this.hasFloat ||= !Number.isSafeInteger(value);
    else if (value < INT128_RANGE.min || value > INT128_RANGE.max) {
      throw this.failure('OVERFLOW', row, `${value}, which is past 128 bits`);
    } else if (!Number.isSafeInteger(Number(value))) {
      this.hasHugeInteger ||= value < INT64_RANGE.min || value > INT64_RANGE.max;
      if (BigInt(Number(value)) !== value) this.inexact = value;
    }
    if (this.hasFloat && this.inexact !== undefined) {
      throw this.failure('TYPE', row, `${value}, and no type holds both floats and ${this.inexact} exactly`);
    }
  }

  private observeDate(time: number, row: number): void {
    if (Number.isNaN(time)) throw this.failure('CONVERSION', row, 'an invalid Date');
    if (time < DATE_RANGE.min || time > DATE_RANGE.max) {
      throw this.failure('OVERFLOW', row, `${new Date(time).toISOString()}, outside the years 1 to 9999`);
    }
  }

  observeMembers(object: Row, row: number): void {
    for (const key of Object.keys(object)) {
      let member = this.members.get(key);
      if (!member) {
        checkColumnCount(this.members.size + 1);
        this.members.set(key, (member = new Place(this.path ? `${this.path}.${key}` : key, this.depth + 1)));
      }
      member.observe(object[key], row);
    }
  }

  private failure(code: BodkinError['code'], row: number, what: string): BodkinError {
    return new BodkinError(code, `In the object at index ${row}, "${this.path}" is ${what}`);
  }

  fields(): Field[] {
    const names = uniqueNames([...this.members.keys()]);
    return [...this.members.values()].map((member, at) => ({ name: names[at], type: member.type() }));
  }

  /** Where there are only NULLs it is NULL, which goes into a column of any type. */
  private type(): SqlType {
    switch (this.kind) {
      case undefined:
        return NULL_TYPE;
      case 'boolean':
        return BOOLEAN;
      case 'number':
        return this.hasFloat ? FLOAT : this.hasHugeInteger ? HUGEINT : INTEGER;
      case 'string':
        return TEXT;
      case 'Date':
        return DATE_TYPE;
      case 'Uint8Array':
        return BLOB;
      case 'array':
        return listType(this.elements().type());
      case 'object':
        if (this.members.size > 0) return structType(this.fields());
        throw new BodkinError('TYPE', `"${this.path}" holds only objects without properties, which have no SQL type`);
    }
  }

  /** This place's value in `object`. A property that it inherits, such as `constructor`, is not its own data. */
  valueIn(object: Row, key: string): Value {
    return this.toValue(Object.hasOwn(object, key) ? object[key] : null);
  }

  private toValue(value: unknown): Value {
    if (value === null || value === undefined) return null;
    if (kindOf(value) !== this.kind) throw new BodkinError('TYPE', `"${this.path}" changed while it was being read`);
    switch (this.kind) {
      case 'number':
        return this.hasFloat ? Number(value) : BigInt(value as number | bigint);
      case 'Date':
        return BigInt((value as Date).getTime());
      case 'Uint8Array':
        return value instanceof Uint8Array ? value : new Uint8Array(value as Uint8Array);
      case 'array':
        return Array.from(value as unknown[], (element) => this.elements().toValue(element));
      case 'object':
        return Array.from(this.members, ([key, member]) => member.valueIn(value as Row, key));
      default:
        return value as string | boolean;
    }
  }
}

/** One JavaScript value with the type that it would give a column named `name`. */
export function typedValue(name: string, value: unknown): { type: SqlType; value: Value } {
  const root = new Place('', 0);
  const row = { [name]: value };
  root.observeMembers(row, 0);
  const [member] = root.members.values();
  return { type: root.fields()[0].type, value: member.valueIn(row, name) };
}

export function objectsTable(objects: readonly unknown[]): ExternalTable {
  const root = new Place('', 0);
  const rows = Array.from(objects, (object, at) => {
    if (kindOf(object) !== 'object') {
      throw new BodkinError('TYPE', `Rows must be objects, but the one at index ${at} is ${tagOf(object)}`);
    }
    root.observeMembers(object as Row, at);
    return object as Row;
  });
  const fields = root.fields();
  const members = [...root.members];
  return {
    name: 'objects',
    fields,
    estimatedRows: rows.length,
    async *read(heap, positions) {
      const step = pieceRows(positions.length);
      for (let first = 0; first < rows.length; first += step) {
        const piece = rows.slice(first, first + step);
        const arena = new Arena(heap);
        try {
          const columns = positions.map((position) => {
            const [key, member] = members[position];
            const values = piece.map((row) => member.valueIn(row, key));
            return writeValues(arena, values, shapeOf(fields[position].type));
          });
          yield { count: piece.length, columns, progress: (first + piece.length) / rows.length };
        } finally {
          arena.release();
        }
      }
    },
  };
}
