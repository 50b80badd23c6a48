// Aggregate calls that can be computed over parts of their input, and then over the results.
import { HUGEINT, INTEGER, sameType } from '../../core/types.js';
import { columnRef, constant, type Expr } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import { coalesce } from '../analysis/expressions.js';
import type { Aggregate, AggregateCall, Binding, IdSource, Plan, PlanColumn } from '../plan.js';
import { passThrough } from '../traverse.js';
import { bind, grouped, projected } from './build.js';

/** A function that ignores duplicates and gives a value of its argument's type, as min does, merges its own results. */
export function isMergeable(call: AggregateCall): boolean {
  if (call.function === 'count' || call.function === 'sum') return true;
  const { ignoresDuplicates, ordered, empty, nulls } = boundFunction('aggregate', call.function);
  if (!ignoresDuplicates || ordered || empty !== undefined || nulls) return false;
  return call.args.length === 1 && sameType(call.args[0].type, call.type);
}

function merge(
  original: AggregateCall,
  partial: PlanColumn,
  padded: boolean,
  ids: IdSource,
): { readonly call: AggregateCall; readonly result: Binding } {
  const value = columnRef(partial);
  if (original.function !== 'count') {
    return { call: { ...original, args: [value], filter: undefined }, result: passThrough(original) };
  }
  // A padded row counts as one row, though as no value.
  const counted = padded && original.args.length === 0 ? coalesce(value, constant(1n, INTEGER)) : value;
  const call = { id: ids.next(), type: HUGEINT, name: original.name, function: 'sum', args: [counted] };
  const total: Expr = { kind: 'cast', type: original.type, lenient: false, args: [columnRef(call)] };
  return { call, result: bind(original, coalesce(total, constant(0n, original.type))) };
}

/** The aggregate, where `partials` of its input hold its calls' results for parts. An outer join may have `padded` them. */
export function merged(
  { input, keys, calls }: Aggregate,
  partials: readonly PlanColumn[],
  padded: boolean,
  ids: IdSource,
): Plan {
  const merges = calls.map((call, index) => merge(call, partials[index], padded, ids));
  const totals = grouped(
    input,
    keys,
    merges.map(({ call }) => call),
  );
  return projected(totals, [...keys.map(passThrough), ...merges.map(({ result }) => result)]);
}
