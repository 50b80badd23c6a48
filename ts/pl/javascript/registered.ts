// The application's own functions, which are called straight from a pipeline.
import { BodkinError } from '../../core/errors.js';
import { didYouMean } from '../../core/names.js';
import { type SqlType, typeName } from '../../core/types.js';
import type { ScalarCall } from '../../functions/declaration.js';
import type { Buffers } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, type Shape, shapeOf } from '../../kernels/shape.js';
import { asciiReader, clearValues, readValue, storeValue } from '../../kernels/values.js';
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

function isSet(bitmap: Uint8Array, row: number): boolean {
  return (bitmap[row >>> 3] & (1 << (row & 7))) !== 0;
}

/** A copy, because storing a result may grow the memory, which ends its views. */
function copyBitmap(heap: Heap, validity: number, count: number): Uint8Array | undefined {
  return validity === 0 ? undefined : heap.views.u8.slice(validity, validity + Math.ceil(count / 8));
}

/** Copies a batch of numbers out, without making bigints. False if they are not numbers, or not all exact as doubles. */
function copyNumbers(heap: Heap, { shape, data }: Vector, count: number, into: Float64Array): boolean {
  const { i32, f64 } = heap.views;
  const { lane, type } = shape;
  if (lane === Lane.F64) into.set(f64.subarray(data >>> 3, (data >>> 3) + count));
  else if (type.id !== 'INTEGER') return false;
  else if (lane === Lane.I32) into.set(i32.subarray(data >>> 2, (data >>> 2) + count));
  else if (lane !== Lane.I64) return false;
  else {
    for (let row = 0, at = data >>> 2; row < count; row++, at += 2) {
      into[row] = i32[at + 1] * 2 ** 32 + (i32[at] >>> 0);
      if (Math.abs(into[row]) > Number.MAX_SAFE_INTEGER) return false;
    }
  }
  return true;
}

/** Calls the function for the rows of one batch after another. */
class Calls {
  private readonly shape: Shape;
  private readonly own: Buffers;
  private readonly pool: number;
  private readonly validityOf: () => number;
  /** For each argument, a batch of its numbers, or of the ends of its texts. */
  private readonly numbers: Float64Array[];

  constructor(
    private readonly call: ScalarCall,
    private readonly name: string,
    private readonly callback: Callback,
    private readonly passesNulls: boolean,
    private readonly results: Results,
  ) {
    const { frame, args, type } = call;
    this.shape = shapeOf(type);
    this.own = frame.buffers(this.shape);
    this.pool = this.shape.lane === Lane.View ? frame.space.scratch.pool() : 0;
    this.validityOf = jointValidity(frame, args);
    this.numbers = args.map(() => new Float64Array(frame.space.capacity));
  }

  vector(): Vector {
    const { frame } = this.call;
    return new Vector(frame, this.shape, (out, count) => {
      const present = copyBitmap(frame.heap, this.validityOf(), count);
      if (this.pool !== 0) frame.kernels.resetPool(this.pool);
      clearValues(frame.heap, count, this.shape, this.own);
      this.run(count, this.caller(count, present !== undefined), this.passesNulls ? undefined : present);
      Object.assign(out, this.own);
    });
  }

  /** The way to call the function for a row of the loaded batch. */
  private caller(count: number, hasNulls: boolean): Read {
    const { callback, numbers } = this;
    const { frame, args } = this.call;
    const allPresent = !(hasNulls && this.passesNulls);
    const copied = args.map((arg, at) => allPresent && copyNumbers(frame.heap, arg, count, numbers[at]));
    const [a, b] = numbers;
    if (args.length === 1 && copied[0]) return (row) => callback(a[row]);
    if (args.length === 2 && copied[0] && copied[1]) return (row) => callback(a[row], b[row]);
    const types = args.map(({ shape }) => shape.type);
    const readers = args.map((arg, at): Read => {
      if (copied[at]) return (row) => numbers[at][row];
      const ascii = allPresent ? asciiReader(frame.heap, arg, count, numbers[at]) : undefined;
      return ascii ?? ((row) => toJavaScript(readValue(frame.heap, arg, row), types[at]));
    });
    const [first] = readers;
    if (readers.length === 1) return (row) => callback(first(row));
    return (row) =>
      callback(
        ...alignIntegers(
          readers.map((read) => read(row)),
          types,
        ),
      );
  }

  private run(count: number, resultAt: Read, wanted: Uint8Array | undefined): void {
    const { frame, type } = this.call;
    const { heap } = frame;
    const { data } = this.own;
    const isFloat = type.id === 'FLOAT';
    const isInteger = type.id === 'INTEGER' && !type.huge && !type.unsigned;
    const isText = type.id === 'TEXT' && type.maxLength === undefined;
    let { f64, i32 } = heap.views;
    for (let row = 0; row < count; row++) {
      let result: unknown = null;
      try {
        if (!wanted || isSet(wanted, row)) result = resultAt(row);
      } catch (error) {
        throw thrownBy(this.name, error instanceof Error ? error.message : String(error), error);
      }
      if (isFloat && typeof result === 'number') f64[(data >>> 3) + row] = result;
      else if (isInteger && typeof result === 'number' && Number.isSafeInteger(result)) {
        i32[(data >>> 2) + 2 * row] = result;
        i32[(data >>> 2) + 2 * row + 1] = Math.floor(result / 2 ** 32);
      } else if (isText && typeof result === 'string') storeValue(heap, result, row, this.shape, this.own, this.pool);
      else {
        storeValue(heap, this.results.convert(result, type), row, this.shape, this.own, this.pool);
        if (isFloat || isInteger) ({ f64, i32 } = heap.views);
      }
    }
  }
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
      compile: (call) => new Calls(call, name, callback as Callback, nulls, new Results(context, name)).vector(),
    }),
  };
}
