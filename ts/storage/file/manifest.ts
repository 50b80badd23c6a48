// The JSON blocks of a checkpoint. docs/file-format.md describes them; what is here is part of the format.
import type { SchemaEntry, SchemaObject, TableDefinition, TableEntry } from '../../catalog/entries.js';
import type { Range, SqlType } from '../../core/types.js';
import type { OpenForm } from '../open-chunk.js';
import type { Block, Extent } from './blocks.js';

/** The least and the greatest, in decimal: JSON's numbers do not hold 64 bits. */
export type RangeText = readonly [string, string];

export interface ChunkRecord {
  readonly block: Block;
  readonly encoding: number;
  readonly width: number;
  readonly runs?: number;
  readonly base?: string;
  readonly range?: RangeText;
  /** The sum of its buffers' lengths, once decoded. */
  readonly bytes: number;
}

/** Some entries of a dictionary, as a text chunk. */
export interface Segment extends ChunkRecord {
  readonly count: number;
}

export interface GroupRecord {
  readonly firstId: number;
  readonly count: number;
  readonly ids?: Block;
  readonly present?: Block;
  /** In the order of the table's columns. */
  readonly chunks: readonly ChunkRecord[];
}

export interface ColumnRecord {
  readonly id: number;
  readonly type: SqlType;
  readonly form: OpenForm;
  readonly range?: RangeText;
  readonly rows: number;
  readonly nulls: number;
  readonly distinct: number;
  readonly dictionary: readonly Segment[];
}

export interface TableRecord {
  readonly definition: TableDefinition;
  readonly nextNumber: string;
  readonly nextId: number;
  readonly nextColumn: number;
  readonly rowCount: number;
  readonly groupSize: number;
  readonly columns: readonly ColumnRecord[];
  /** Each holds a GroupRecord. */
  readonly groups: readonly Block[];
  /** Covers every block that the table refers to, so that free space is known without reading its groups. */
  readonly space: readonly Extent[];
}

export interface RootRecord {
  readonly lastId: number;
  readonly schemas: readonly SchemaEntry[];
  /** Each holds a TableRecord. */
  readonly tables: readonly Block[];
  /** Entries of every other kind, as they are in the catalog. */
  readonly entries: readonly Exclude<SchemaObject, TableEntry>[];
}

export function rangeText(range: Range | undefined): RangeText | undefined {
  return range && [String(range.min), String(range.max)];
}

export function parseRange(text: RangeText | undefined): Range | undefined {
  return text && { min: BigInt(text[0]), max: BigInt(text[1]) };
}
