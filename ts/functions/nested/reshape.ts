// Functions that look at all the elements of a list.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { pack } from '../../core/packed.js';
import {
  BOOLEAN,
  decimalType,
  FLOAT,
  HUGEINT,
  INT128_RANGE,
  INTEGER,
  listType,
  type SqlType,
  TEXT,
  typeName,
  typeRange,
} from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Argument, Resolution, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { fallible, simpleFunction } from '../simple.js';
import { checkSize } from '../text/results.js';
import { elementType, resolveLists, resolveWithElement, TO_ELEMENT, TO_LIST } from './types.js';

type List = readonly Value[];

/** Text that orders and compares as the value does. */
function keyOf(value: Value): string {
  let key = '';
  for (const byte of pack([value])) key += String.fromCharCode(byte);
  return key;
}

function present(list: List): Value[] {
  return list.filter((element) => element !== null);
}

function distinct(list: List): Map<string, Value> {
  return new Map(present(list).map((element) => [keyOf(element), element]));
}

function ascending(list: List): Value[] {
  const keyed = present(list).map((element) => ({ element, key: keyOf(element) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ element }) => element);
}

/** Whether `word` is the second of two choices. */
function isSecond(word: string, first: string, second: string): boolean {
  const upper = word.trim().toUpperCase();
  if (upper === first || upper === second) return upper === second;
  throw new BodkinError('FUNCTION', `A list is sorted by '${first}' or '${second}', not by '${word}'`);
}

function sorted(list: List, direction = 'ASC', nulls = 'NULLS LAST'): List {
  const values = isSecond(direction, 'ASC', 'DESC') ? ascending(list).reverse() : ascending(list);
  const missing = list.filter((element) => element === null);
  return isSecond(nulls, 'NULLS LAST', 'NULLS FIRST') ? [...missing, ...values] : [...values, ...missing];
}

function numericElement({ type }: Argument): SqlType {
  const element = elementType(type);
  if (['NULL', 'BOOLEAN', 'INTEGER', 'DECIMAL', 'FLOAT'].includes(element.id)) return element;
  throw new BodkinError('TYPE', `The elements of a ${typeName(type)} cannot be added up`);
}

function resolveSum([list]: readonly Argument[]): SqlType {
  const element = numericElement(list);
  if (element.id === 'DECIMAL') return decimalType(LIMITS.decimalDigits, element.scale);
  return element.id === 'FLOAT' ? FLOAT : HUGEINT;
}

function sum(list: List, type: SqlType): Value {
  const values = present(list);
  if (values.length === 0) return null;
  if (type.id === 'FLOAT') return (values as number[]).reduce((total, value) => total + value);
  const total = (values as bigint[]).reduce((partial, value) => partial + BigInt(value), 0n);
  const { min, max } = typeRange(type) ?? INT128_RANGE;
  if (total < min || total > max) throw new BodkinError('OVERFLOW', `The sum of a list does not fit ${typeName(type)}`);
  return total;
}

function resolveAverage([list]: readonly Argument[]): Resolution {
  numericElement(list);
  return { args: [listType(FLOAT)], returns: FLOAT };
}

function resolveFlatten([{ type }]: readonly Argument[]): SqlType {
  const element = elementType(type);
  if (element.id === 'LIST') return element;
  if (element.id === 'NULL') return type;
  throw new BodkinError('TYPE', `flatten needs a list of lists, not ${typeName(type)}`);
}

function joined(list: List, separator: string): Value {
  const parts = present(list);
  checkSize(parts.length * separator.length);
  return parts.length === 0 && list.length > 0 ? null : parts.join(separator);
}

/** The distinct elements of `list` that are in `other`. */
function shared(list: List, other: List): Value[] {
  const keys = distinct(other);
  return [...distinct(list)].filter(([key]) => keys.has(key)).map(([, element]) => element);
}

function without([list, value]: Value[]): Value {
  const key = keyOf(value);
  return list && (list as List).filter((element) => keyOf(element) !== key);
}

const sameList = ([list]: readonly Argument[]): SqlType => list.type;
const TO_ORDERED: readonly Signature[] = [...TO_LIST, { args: ['LIST', 'TEXT'], returns: sameList }];
const TO_COUNT: readonly Signature[] = [{ args: ['LIST'], returns: INTEGER }];
const TO_TEST: readonly Signature[] = [{ args: ['LIST', 'LIST'], returns: (args) => resolveLists(args, BOOLEAN) }];

function comparing(declaration: ScalarFunction): ScalarFunction {
  return { ...declaration, compares: 0 };
}

export const RESHAPE_FUNCTIONS: readonly ScalarFunction[] = [
  comparing(
    fallible(
      simpleFunction(
        ['list_sort', 'array_sort'],
        "The elements in order: 'ASC' (the default) or 'DESC', then 'NULLS LAST' (the default) or 'NULLS FIRST'.",
        [...TO_ORDERED, { args: ['LIST', 'TEXT', 'TEXT'], returns: sameList }],
        sorted,
      ),
    ),
  ),
  comparing(
    fallible(
      simpleFunction(
        ['list_reverse_sort', 'array_reverse_sort'],
        "list_sort with 'DESC'.",
        TO_ORDERED,
        (list: List, nulls?: string) => sorted(list, 'DESC', nulls),
      ),
    ),
  ),
  simpleFunction(['list_reverse', 'array_reverse'], 'The elements, last first.', TO_LIST, (list: List) =>
    list.toReversed(),
  ),
  comparing(
    simpleFunction(
      ['list_distinct', 'array_distinct'],
      'The elements without repeats or NULLs.',
      TO_LIST,
      (list: List) => [...distinct(list).values()],
    ),
  ),
  comparing(
    simpleFunction(
      ['list_unique', 'array_unique'],
      'The number of distinct elements, NULL aside.',
      TO_COUNT,
      (list: List) => BigInt(distinct(list).size),
    ),
  ),
  {
    kind: 'scalar',
    names: ['array_remove'],
    compares: 0,
    doc: 'The list without the elements that equal a value, which may be NULL.',
    signatures: [{ args: ['LIST', 'ANY'], returns: (args) => resolveWithElement(args) }],
    nulls: 'handled',
    compile: (call) => rowwise(call, without, 'handled'),
  },
  simpleFunction(['list_count'], 'The number of elements that are not NULL.', TO_COUNT, (list: List) =>
    BigInt(present(list).length),
  ),
  comparing(
    simpleFunction(['list_min'], 'The least element.', TO_ELEMENT, (list: List) => ascending(list).at(0) ?? null),
  ),
  comparing(
    simpleFunction(['list_max'], 'The greatest element.', TO_ELEMENT, (list: List) => ascending(list).at(-1) ?? null),
  ),
  {
    kind: 'scalar',
    names: ['list_sum'],
    doc: 'The sum of the elements.',
    signatures: [{ args: ['LIST'], returns: resolveSum }],
    canFail: true,
    compile: (call) => rowwise(call, ([list]) => sum(list as List, call.type)),
  },
  simpleFunction(
    ['list_avg'],
    'The mean of the elements.',
    [{ args: ['LIST'], returns: resolveAverage }],
    (list: List) => {
      const total = sum(list, FLOAT);
      return total === null ? null : Number(total) / present(list).length;
    },
  ),
  simpleFunction(
    ['flatten'],
    'Joins the lists in a list.',
    [{ args: ['LIST'], returns: resolveFlatten }],
    (list: List) => (present(list) as Value[][]).flat(),
  ),
  simpleFunction(
    ['array_to_string'],
    'The elements that are not NULL, as text, with a separator between them.',
    [{ args: ['LIST', 'TEXT'], returns: () => ({ args: [listType(TEXT), TEXT], returns: TEXT }) }],
    joined,
  ),
  comparing(
    simpleFunction(
      ['list_intersect', 'array_intersect'],
      'The distinct elements that both lists have, NULL aside.',
      [{ args: ['LIST', 'LIST'], returns: (args) => resolveLists(args) }],
      shared,
    ),
  ),
  comparing(
    simpleFunction(
      ['list_has_any', 'array_has_any', '&&'],
      'Whether the lists share an element, NULL aside.',
      TO_TEST,
      (list: List, other: List) => shared(list, other).length > 0,
    ),
  ),
  comparing(
    simpleFunction(
      ['list_has_all', 'array_has_all', '@>'],
      'Whether the first list has every element of the second, NULL aside.',
      TO_TEST,
      (list: List, other: List) => shared(list, other).length === distinct(other).size,
    ),
  ),
  comparing(
    simpleFunction(
      ['<@'],
      'list_has_all with its arguments exchanged.',
      TO_TEST,
      (list: List, other: List) => shared(list, other).length === distinct(list).size,
    ),
  ),
];
