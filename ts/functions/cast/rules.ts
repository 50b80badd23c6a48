// Which casts exist, and which of them can fail.
import { nameKey } from '../../core/names.js';
import { rangeContains, sameType, type SqlType, type StructType, type TypeId, typeRange } from '../../core/types.js';
import { roundedQuotient } from '../arithmetic/division.js';
import { guardFor, powerOfTen, scaleOf } from '../arithmetic/integers.js';
import { unitOf } from '../time/calendar.js';

const NUMBERS: readonly TypeId[] = ['BOOLEAN', 'INTEGER', 'DECIMAL', 'FLOAT'];

/**
 * For each field of `to`, the position in `from` of the field that it is made from, or -1 for NULL. Fields are matched
 * by name, or by position when the two share no name.
 */
export function fieldSources(from: StructType, to: StructType): number[] | undefined {
  const byName = to.fields.map(({ name }) =>
    from.fields.findIndex((field) => name !== '' && nameKey(field.name) === nameKey(name)),
  );
  if (byName.some((source) => source >= 0)) return byName;
  return from.fields.length === to.fields.length ? to.fields.map((_, index) => index) : undefined;
}

/** The casts that one between two lists or two structs is made of. */
function innerCasts(from: SqlType, to: SqlType): [SqlType, SqlType][] | undefined {
  if (from.id === 'LIST' && to.id === 'LIST') return [[from.element, to.element]];
  if (from.id !== 'STRUCT' || to.id !== 'STRUCT') return undefined;
  return fieldSources(from, to)?.flatMap((source, index): [SqlType, SqlType][] =>
    source < 0 ? [] : [[from.fields[source].type, to.fields[index].type]],
  );
}

export function canCast(from: SqlType, to: SqlType): boolean {
  if (from.id === 'NULL') return true;
  if ([from, to].some(({ id }) => id === 'TEXT' || id === 'JSON')) return to.id !== 'NULL';
  if (to.id === 'LIST' || to.id === 'STRUCT') return innerCasts(from, to)?.every((pair) => canCast(...pair)) ?? false;
  if (from.id === to.id || (NUMBERS.includes(from.id) && NUMBERS.includes(to.id))) return true;
  return from.id === 'TIMESTAMP' ? to.id === 'DATE' || to.id === 'TIME' : from.id === 'DATE' && to.id === 'TIMESTAMP';
}

/** Whether some value of `from` has no counterpart in `to`. */
export function castCanFail(from: SqlType, to: SqlType): boolean {
  if (from.id === 'NULL' || sameType(from, to)) return false;
  if (to.id === 'TEXT') return to.maxLength !== undefined;
  if (from.id === 'TEXT' || from.id === 'JSON') return true;
  if (to.id === 'JSON') return ['BLOB', 'LIST', 'STRUCT'].includes(from.id);
  const inner = innerCasts(from, to);
  if (inner) return inner.some((pair) => castCanFail(...pair));
  if (to.id === 'BOOLEAN' || to.id === 'FLOAT' || to.id === 'TIME' || to.id === 'DATE') return false;
  const range = typeRange(from);
  if (!range) return true;
  const [times, over] =
    to.id === 'TIMESTAMP' ? [unitOf(from), unitOf(to)] : [powerOfTen(scaleOf(to)), powerOfTen(scaleOf(from))];
  const [min, max] = [range.min, range.max].map((end) => roundedQuotient(end * times, over, 'round'));
  return !rangeContains(guardFor(to, 'null').range, { min, max });
}
