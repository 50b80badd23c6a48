// The application's own functions, which are called straight from a pipeline.
import { BodkinError } from '../../core/errors.js';
import { didYouMean } from '../../core/names.js';
import { type SqlType, typeName } from '../../core/types.js';
import type { ScalarCall } from '../../functions/declaration.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { clearValues, readValue, storeValue } from '../../kernels/values.js';
import { Vector } from '../../kernels/vector.js';
import { jointValidity } from '../../kernels/vectors.js';
import { checkFunctionName } from '../../plan/bind/calls.js';
import { withoutPlace } from '../../plan/bind/errors.js';
import { bindType } from '../../plan/bind/types.js';
import { parseExpression } from '../../sql/text.js';
import type { RegisteredFunction } from '../../statements/functions.js';
import { castingSignatures } from '../signature.js';
import type { FunctionOptions } from './options.js';
import { alignIntegers, Results, thrownBy, toJavaScript } from './values.js';

type Callback = (...args: unknown[]) => unknown;
type Read = (row: number) => unknown;

const OPTION_NAMES: readonly string[] = [
  'args',
  'returns',
  'nulls',
  'deterministic',
] satisfies (keyof FunctionOptions)[];

function isSet(heap: Heap, bitmap: number, row: number): boolean {
  return (heap.views.u8[bitmap + (row >>> 3)] & (1 << (row & 7))) !== 0;
}

/** Reads the values of a loaded vector that are not NULL. Numbers are read without making a bigint. */
function presentReader(heap: Heap, vector: Vector): Read {
  const { shape, constant } = vector;
  const { type, lane } = shape;
  const general: Read = (row) => toJavaScript(readValue(heap, vector, row), type);
  if (typeof constant === 'string' && type.id === 'TEXT') return () => constant;
  if (lane === Lane.F64) return (row) => heap.views.f64[(vector.data >>> 3) + row];
  if (type.id !== 'INTEGER' || lane === Lane.I128) return general;
  if (lane === Lane.I32) return (row) => heap.views.i32[(vector.data >>> 2) + row];
  return (row) => {
    const { i32 } = heap.views;
    const at = (vector.data >>> 2) + 2 * row;
    const value = i32[at + 1] * 2 ** 32 + (i32[at] >>> 0);
    return Number.isSafeInteger(value) ? value : general(row);
  };
}

function reader(heap: Heap, vector: Vector, nulls: boolean): Read {
  const read = presentReader(heap, vector);
  if (!nulls || !vector.shape.nullable) return read;
  return (row) => (vector.validity === 0 || isSet(heap, vector.validity, row) ? read(row) : null);
}

/** The way to call the function for a row. */
function caller({ frame, args }: ScalarCall, callback: Callback, nulls: boolean): Read {
  const readers = args.map((arg) => reader(frame.heap, arg, nulls));
  const types = args.map(({ shape }) => shape.type);
  const [first, second] = readers;
  const general: Read = (row) =>
    callback(
      ...alignIntegers(
        readers.map((read) => read(row)),
        types,
      ),
    );
  if (readers.length === 1) return (row) => callback(first(row));
  if (readers.length !== 2) return general;
  return (row) => {
    const a = first(row);
    const b = second(row);
    return typeof a === 'bigint' || typeof b === 'bigint' ? general(row) : callback(a, b);
  };
}

function compile(call: ScalarCall, name: string, callback: Callback, nulls: boolean, results: Results): Vector {
  const { frame, args, type } = call;
  const { heap } = frame;
  const shape = shapeOf(type);
  const own = frame.buffers(shape);
  const pool = shape.lane === Lane.View ? frame.space.scratch.pool() : 0;
  const validityOf = jointValidity(frame, args);
  const resultAt = caller(call, callback, nulls);
  const isFloat = type.id === 'FLOAT';
  const isInteger = type.id === 'INTEGER' && !type.huge && !type.unsigned;

  function store(result: unknown, row: number): void {
    if (isFloat && typeof result === 'number') heap.views.f64[(own.data >>> 3) + row] = result;
    else if (isInteger && typeof result === 'number' && Number.isSafeInteger(result)) {
      const { i32 } = heap.views;
      i32[(own.data >>> 2) + 2 * row] = result;
      i32[(own.data >>> 2) + 2 * row + 1] = Math.floor(result / 2 ** 32);
    } else storeValue(heap, results.convert(result, type), row, shape, own, pool);
  }

  return new Vector(frame, shape, (out, count) => {
    const present = validityOf();
    if (pool !== 0) frame.kernels.resetPool(pool);
    clearValues(heap, count, shape, own);
    for (let row = 0; row < count; row++) {
      let result: unknown = null;
      try {
        if (nulls || present === 0 || isSet(heap, present, row)) result = resultAt(row);
      } catch (error) {
        throw thrownBy(name, error instanceof Error ? error.message : String(error), error);
      }
      store(result, row);
    }
    out.data = own.data;
    out.validity = own.validity;
  });
}

function parseType(text: unknown): SqlType {
  try {
    const node = typeof text === 'string' ? parseExpression(`CAST(NULL AS ${text})`) : undefined;
    if (node?.kind === 'cast' && node.operand.kind === 'null') return bindType(node.type);
  } catch (error) {
    if (!(error instanceof BodkinError)) throw error;
    if (error.code !== 'SYNTAX') throw new BodkinError(error.code, withoutPlace(error));
  }
  throw new BodkinError('TYPE', `A type must be written as in SQL, such as 'INTEGER', not as ${String(text)}`);
}

function check(name: unknown, options: FunctionOptions, callback: unknown): void {
  if (typeof name !== 'string' || name === '')
    throw new BodkinError('TYPE', 'A function name must be a string that is not empty');
  checkFunctionName(name);
  if (!Array.isArray(options?.args))
    throw new BodkinError('TYPE', 'createFunction needs options with args, an array of types');
  const unknown = Object.keys(options).find((option) => !OPTION_NAMES.includes(option));
  if (unknown) throw new BodkinError('NAME', `There is no option "${unknown}"${didYouMean(unknown, OPTION_NAMES)}`);
  const { nulls = 'skip', deterministic = false } = options;
  if (nulls !== 'skip' && nulls !== 'pass')
    throw new BodkinError('TYPE', `nulls must be 'skip' or 'pass', not ${String(nulls)}`);
  if (typeof deterministic !== 'boolean') throw new BodkinError('TYPE', 'deterministic must be true or false');
  if (typeof callback !== 'function') throw new BodkinError('TYPE', 'createFunction needs a function');
  if (Object.prototype.toString.call(callback) === '[object AsyncFunction]') {
    throw new BodkinError('TYPE', `The function "${name}" cannot be async: a query does not wait for it`);
  }
}

export function registeredFunction(name: string, options: FunctionOptions, callback: unknown): RegisteredFunction {
  check(name, options, callback);
  const { deterministic } = options;
  const nulls = options.nulls === 'pass';
  const parameters = options.args.map(parseType);
  const returns = parseType(options.returns);
  const heading = `${name}(${parameters.map((type) => typeName(type)).join(', ')}) RETURNS ${typeName(returns)}`;
  return {
    name,
    heading,
    declare: (context) => ({
      kind: 'scalar',
      names: [`js:${name}`],
      doc: heading,
      signatures: castingSignatures(name, parameters, returns),
      nulls: nulls ? 'handled' : undefined,
      volatility: deterministic ? undefined : 'row',
      canFail: true,
      compile: (call) => compile(call, name, callback as Callback, nulls, new Results(context, name)),
    }),
  };
}
