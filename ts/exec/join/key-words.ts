// A join table knows each key as one u64 word. Both sides make their words here.
import { INT64_RANGE, INTEGER, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import { DictionaryBuilder } from '../../kernels/dictionary.js';
import { bitsFor, hashable } from '../../kernels/keys.js';
import { type Dictionary, isIntegerLane, Lane, laneFor, laneWidth, type Shape, shapeOf } from '../../kernels/shape.js';
import { type Frame, Vector } from '../../kernels/vector.js';
import { flatten, inLane } from '../../kernels/vectors.js';
import type { JoinKey } from '../../plan/plan.js';

/** Bits from `shift` on, for values from `least` to `least + span`, which with a dictionary are its codes. */
export interface PackedField {
  readonly least: bigint;
  readonly span: bigint;
  readonly shift: number;
  readonly nullsMatch: boolean;
  readonly dictionary: Dictionary | undefined;
}

export type KeyLayout =
  /** Equal words mean equal keys. Every word is below `size`. */
  | { readonly kind: 'packed'; readonly fields: readonly PackedField[]; readonly size: number }
  /** Words are hashes, so matches must be checked. */
  | { readonly kind: 'hashed'; readonly fields: readonly { readonly wide: boolean; readonly nullsMatch: boolean }[] };

/** Looking a probe's text up in a dictionary this much larger than the build would cost more than hashing it. */
const ENTRIES_PER_ROW = 4;
const FREE_ENTRIES = 4096;

function isWide(type: SqlType): boolean {
  const range = typeRange(type);
  return range !== undefined && !rangeContains(INT64_RANGE, range);
}

function packs({ dictionary, lane, ...range }: Shape, rows: number): boolean {
  if (dictionary)
    return dictionary.shape.lane === Lane.View && dictionary.count <= FREE_ENTRIES + ENTRIES_PER_ROW * rows;
  return isIntegerLane(lane) && laneFor(range) !== Lane.I128;
}

/** The layout for a build side of `rows` rows whose keys have these tight shapes. */
export function chooseLayout(keys: readonly JoinKey[], shapes: readonly Shape[], rows: number): KeyLayout {
  const fields: PackedField[] = [];
  let shift = 0;
  let size = 1;
  for (const [index, shape] of shapes.entries()) {
    const { dictionary } = shape;
    const nullsMatch = keys[index].nullsEqual && shape.nullable;
    const least = dictionary ? 1n : shape.min;
    const span = shape.max > least ? shape.max - least : 0n;
    const codes = span + (nullsMatch ? 2n : 1n);
    fields.push({ least, span, shift, nullsMatch, dictionary });
    size = Number(codes << BigInt(shift));
    shift += bitsFor(codes);
  }
  if (shift <= 63 && shapes.every((shape) => packs(shape, rows))) return { kind: 'packed', fields, size };
  return hashedLayout(keys);
}

export function hashedLayout(keys: readonly JoinKey[]): KeyLayout {
  const fields = keys.map(({ left, right, nullsEqual }) => ({
    wide: isWide(left.type) || isWide(right.type),
    nullsMatch: nullsEqual,
  }));
  return { kind: 'hashed', fields };
}

/** The vector's values as codes of `dictionary`: 0 where they are absent, with a validity bitmap for NULL. */
function codesIn(dictionary: Dictionary, vector: Vector): Vector {
  const { frame, shape } = vector;
  const codes = shapeOf(INTEGER, { lane: Lane.I32, nullable: shape.nullable });
  const own = frame.buffers(codes);
  if (shape.dictionary?.values === dictionary.values) {
    return new Vector(frame, codes, (out, count) => {
      out.data = vector.load().data;
      out.validity = own.validity;
      if (own.validity !== 0) frame.kernels.changeLane(Lane.I32, Lane.Bit, out.data, own.validity, count);
    });
  }
  const index = DictionaryBuilder.over(frame.space.scratch, dictionary);
  const values = flatten(vector);
  return new Vector(frame, codes, (out, count) => {
    index.find(values.load(), own.data, count);
    out.data = own.data;
    out.validity = values.validity;
  });
}

/** The values that go into a packed field, as I32, I64 or I128. */
export function fieldValues(field: PackedField, vector: Vector): Vector {
  if (field.dictionary) return codesIn(field.dictionary, vector);
  const flat = flatten(vector);
  return flat.shape.lane === Lane.Bit ? inLane(flat, Lane.I32) : flat;
}

/** A function that gives the address of the words of the current batch's keys: of 4 bytes for a dense table. */
export function keyWords(frame: Frame, layout: KeyLayout, keys: readonly Vector[], wordBytes: 4 | 8): () => number {
  const { kernels } = frame;
  const words = frame.buffer(Lane.I64);
  const writers = keys.map((key, index): (() => void) => {
    if (layout.kind === 'hashed') {
      const { wide, nullsMatch } = layout.fields[index];
      const values = hashable(key, wide);
      const { lane } = values.shape;
      return () => {
        const { data, validity } = values.load();
        kernels.hashJoinField(laneWidth(lane), lane === Lane.View, data, validity, nullsMatch, words, frame.count);
      };
    }
    const { least, span, nullsMatch, shift } = layout.fields[index];
    const values = fieldValues(layout.fields[index], key);
    const width = laneWidth(values.shape.lane);
    return () => {
      const { data, validity } = values.load();
      kernels.packJoinField(width, data, validity, least, span, nullsMatch, shift, wordBytes, words, frame.count);
    };
  });
  return () => {
    kernels.fillBytes(words, 0, wordBytes * frame.count);
    for (const write of writers) write();
    return words;
  };
}
