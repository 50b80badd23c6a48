// Passes over row groups by the statistics in the footer.
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { BodkinError } from '../../core/errors.js';
import type { Value } from '../../core/value.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { RowTest } from '../external-table.js';
import { type Bounds, mayPass } from '../row-tests.js';
import { copyIn, dataView, joinBytes } from '../source.js';
import { decodeValues, Encoding, PageBytes } from './encodings.js';
import type { LeafNode, ParquetColumn } from './schema.js';

// As Thrift numbers the fields. The metadata library turns bounds into floats and Dates, which are not exact.
interface Statistics {
  readonly field_3?: unknown;
  readonly field_5?: unknown;
  readonly field_6?: unknown;
}
interface Footer {
  readonly field_4: readonly {
    readonly field_1: readonly { readonly field_3?: { readonly field_12?: Statistics } }[];
    readonly field_3: bigint;
  }[];
}

/** INT96 has no order, and some writers have ordered the bytes of decimals wrongly. */
function hasTrustedOrder({ physical, type }: LeafNode): boolean {
  return physical.endsWith('BYTE_ARRAY') ? type.id === 'TEXT' : physical !== 'INT96' && physical !== 'BOOLEAN';
}

/** Undefined also for a bound that is no value of the type, such as text cut inside a character. */
function readBound(heap: Heap, leaf: LeafNode, bound: unknown): Value | undefined {
  if (!(bound instanceof Uint8Array) || !hasTrustedOrder(leaf)) return undefined;
  if (leaf.width !== 0 && bound.length !== leaf.width) return undefined;
  const plain = leaf.width === 0 ? joinBytes([new Uint8Array(Uint32Array.of(bound.length).buffer), bound]) : bound;
  const arena = new Arena(heap);
  try {
    const decoded = decodeValues(new PageBytes(arena, copyIn(arena, plain), plain.length), Encoding.Plain, leaf, 1);
    return readValue(heap, { shape: shapeOf(leaf.type), data: leaf.convert(arena, decoded, 1), validity: 0 }, 0);
  } catch (error) {
    if (error instanceof BodkinError && error.code !== 'OUT_OF_MEMORY') return undefined;
    throw error;
  } finally {
    arena.release();
  }
}

/** For each row group of a footer that has been checked, whether any of its rows may pass the test. */
export function passingGroups(
  heap: Heap,
  footer: Uint8Array,
  columns: readonly ParquetColumn[],
  test: RowTest,
): boolean[] {
  const { field_4: groups } = deserializeTCompactProtocol({ view: dataView(footer), offset: 0 }) as unknown as Footer;
  return groups.map(({ field_1: chunks, field_3: rows }) => {
    const known = new Map<number, Bounds>();
    return mayPass(test, (column) => {
      const { node } = columns[column];
      if (node.kind !== 'leaf') return undefined;
      const { field_3: nulls, field_5: max, field_6: min } = chunks[node.chunk].field_3?.field_12 ?? {};
      const bounds = known.get(column) ?? {
        mayHaveNull: nulls !== 0n,
        mayHaveValue: nulls !== rows,
        min: readBound(heap, node, min),
        max: readBound(heap, node, max),
      };
      known.set(column, bounds);
      return bounds;
    });
  });
}
