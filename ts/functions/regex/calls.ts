// Calls of the regular expression kernels. This file and all it imports are loaded on first use.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Value } from '../../core/value.js';
import { LIST_GROUPS, LIST_MATCHES, LIST_PARTS } from '../../kernels/layout/regex.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { nullableVector, strictVector } from '../../kernels/vectors.js';
import type { ScalarCall } from '../declaration.js';
import { allPresent } from '../row-calls.js';
import { builtVector, partVector, sizeVector } from '../text/results.js';
import { type Machine, Machines } from './machines.js';

export { loadParser } from './program.js';

const OPTIONS = 'cilmnps';

/** Runs a kernel on some rows. It may return the first row whose result is too large. */
type Run = (machine: Machine, first: number, last: number, group: Value) => number | void;

function groupBy<Key>(rows: readonly number[], keyOf: (row: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

/**
 * The way to run a kernel on a batch: at once if the pattern, its options and the group are constants, and otherwise a
 * row at a time. It returns the first row whose result is too large, or -1.
 */
function runner(
  { frame, args, type }: ScalarCall,
  optionsAt: number,
  { group, allowed = OPTIONS }: { group?: Vector; allowed?: string } = {},
): (data: number, count: number, run: Run) => number {
  const settings: (Vector | undefined)[] = [args[1], args[optionsAt], group];
  const varying = settings.some((setting) => setting && setting.constant === undefined);
  const machines = new Machines(frame.space.scratch, allowed, varying);
  const valueAt = (vector: Vector | undefined, row: number): Value | undefined =>
    vector && readValue(frame.heap, vector, row);
  const { lane } = shapeOf(type);
  return (data, count, run) => {
    // Rows that are passed over must still hold views.
    if (lane === Lane.View) frame.kernels.fillBytes(data, 0, count * VIEW_BYTES);
    const rows = varying ? [...Array(count).keys()].filter((row) => allPresent(frame.heap, args, row)) : [0];
    // Rows with one pattern go together, so that it is compiled once even if there are too many to remember.
    for (const [source, alike] of groupBy(rows, (row) => valueAt(args[1], row))) {
      for (const row of alike) {
        const [options = '', number = 0n] = [valueAt(args[optionsAt], row), valueAt(group, row)];
        if (source === null || options === null || number === null) continue;
        const failed = run(machines.get(source as string, options as string), row, varying ? row + 1 : count, number);
        if (failed !== undefined && failed >= 0) return failed;
      }
    }
    return -1;
  };
}

function noSuchGroup({ source }: Machine, group: number): BodkinError {
  return new BodkinError('FUNCTION', `The pattern '${source}' has no group ${group}`);
}

export function test(call: ScalarCall, whole: boolean): Vector {
  const { frame, args, type } = call;
  const each = runner(call, 2);
  return strictVector(frame, shapeOf(type), args, (data, count, validity) =>
    each(data, count, ({ address }, first, last) =>
      frame.kernels.regexTest(address, whole, args[0].data, validity, data, first, last),
    ),
  );
}

export function count(call: ScalarCall): Vector {
  const { frame, args } = call;
  const each = runner(call, 2);
  return sizeVector(call, (data, rows, validity) =>
    each(data, rows, ({ address }, first, last) =>
      frame.kernels.regexCount(address, args[0].data, validity, data, first, last),
    ),
  );
}

export function replace(call: ScalarCall): Vector {
  const { frame, args } = call;
  const [text, , replacement] = args;
  const each = runner(call, 3, { allowed: `${OPTIONS}g` });
  return builtVector(call, args, (pool, data, count, validity) =>
    each(data, count, ({ address, options }, first, last) => {
      const inputs = [options.includes('g'), text.data, replacement.data, validity] as const;
      return frame.kernels.regexReplace(address, ...inputs, LIMITS.valueBytes, pool, data, first, last);
    }),
  );
}

function list(call: ScalarCall, what: number, optionsAt: number, group?: Vector): Vector {
  const { frame, args } = call;
  const each = runner(call, optionsAt, group && { group });
  return builtVector(call, args, (pool, data, count, validity) =>
    each(data, count, (machine, first, last, given) => {
      const number = Array.isArray(given) ? given.length : Number(given);
      if (number < 0 || number > machine.groups) throw noSuchGroup(machine, number);
      const inputs = [what, number, args[0].data, validity] as const;
      return frame.kernels.regexList(machine.address, ...inputs, LIMITS.valueBytes, pool, data, first, last);
    }),
  );
}

export function extractAll(call: ScalarCall): Vector {
  return list(call, LIST_MATCHES, 3, call.args[2]);
}

export function split(call: ScalarCall): Vector {
  return list(call, LIST_PARTS, 2);
}

export function extract(call: ScalarCall): Vector {
  const { frame, args, type } = call;
  if (type.id === 'STRUCT') return list(call, LIST_GROUPS, 3, args[2]);
  const each = runner(call, 3, { group: args[2] });
  return partVector(call, args, (data, count, validity) =>
    each(data, count, (machine, first, last, given) => {
      if (Number(given) < 0) throw noSuchGroup(machine, Number(given));
      const group = Math.min(Number(given), machine.groups + 1);
      frame.kernels.regexExtract(machine.address, group, args[0].data, validity, 0, data, first, last);
    }),
  );
}

export function firstMatch(call: ScalarCall): Vector {
  const { frame, args, type } = call;
  const each = runner(call, 2);
  return nullableVector(frame, shapeOf(type), args, (data, count, validity) =>
    each(data, count, ({ address }, first, last) =>
      frame.kernels.regexExtract(address, 0, args[0].data, validity, validity, data, first, last),
    ),
  );
}
