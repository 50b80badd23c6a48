import { type ColumnId, columnsOf, type Expr } from '../../expression/expr.js';
import type { Scope } from '../../expression/scope.js';
import type { Kernels } from '../../kernels/heap.js';
import { type StoredTest, storedTest } from './stored-filter.js';

/** More arguments than this are cheaper on decoded batches than as passes over a whole row group. */
const MOST_PARTS = 8;

/** A condition that runs on a row group's encoded chunks. */
export interface ChunkFilter {
  /** False if the chunks' bounds show that no row passes. */
  mayPass(group: number): boolean;
  /** Clears the bits of the rows that do not pass. */
  narrow(group: number, selection: number, count: number): void;
}

export class ColumnFilter implements ChunkFilter {
  constructor(
    private readonly kernels: Kernels,
    readonly chunks: readonly number[],
    public test: StoredTest,
  ) {}

  mayPass(group: number): boolean {
    return this.kernels.chunkOverlaps(this.chunks[group], this.test.min, this.test.max) !== 0;
  }

  narrow(group: number, selection: number, count: number): void {
    const { min, max, set } = this.test;
    this.kernels.chunkFilter(this.chunks[group], min, max, set, selection, count);
  }
}

/** What a scan lends to the making of its filters. */
export interface ScanParts {
  readonly scope: Scope;
  chunksOf(column: ColumnId): readonly number[];
  /** A new bitmap with room for any row group. */
  bitmap(): number;
}

function allOf(parts: readonly ChunkFilter[]): ChunkFilter {
  return {
    mayPass: (group) => parts.every((part) => part.mayPass(group)),
    narrow: (group, selection, count) => parts.forEach((part) => part.narrow(group, selection, count)),
  };
}

function anyOf(scan: ScanParts, parts: readonly ChunkFilter[]): ChunkFilter {
  const { kernels } = scan.scope.frame;
  const undecided = scan.bitmap();
  const passing = scan.bitmap();
  return {
    mayPass: (group) => parts.some((part) => part.mayPass(group)),
    narrow(group, selection, count) {
      kernels.bitsCopy(undecided, 0, selection, 0, count);
      for (const part of parts) {
        if (!part.mayPass(group)) continue;
        kernels.bitsCopy(passing, 0, undecided, 0, count);
        part.narrow(group, passing, count);
        kernels.bitsAndNot(undecided, passing, undecided, count);
      }
      kernels.bitsAndNot(selection, undecided, selection, count);
    },
  };
}

/** The condition as a filter of chunks, if it is made of tests of single columns by AND and OR. */
export function chunkFilter(scan: ScanParts, condition: Expr): ChunkFilter | undefined {
  const test = storedTest(scan.scope, condition);
  if (test) return new ColumnFilter(scan.scope.frame.kernels, scan.chunksOf([...columnsOf(condition)][0]), test);
  if ((condition.kind !== 'and' && condition.kind !== 'or') || condition.args.length > MOST_PARTS) return undefined;
  const parts: ChunkFilter[] = [];
  for (const arg of condition.args) {
    const part = chunkFilter(scan, arg);
    if (!part) return undefined;
    parts.push(part);
  }
  return condition.kind === 'and' ? allOf(parts) : anyOf(scan, parts);
}
