// The JSON object types as PL calls them.
import { unitNanos, DAY_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { type JsonNode, JsonNumber } from '../../core/json.js';
import { toJsonNode } from '../../core/json-values.js';
import { nameKey } from '../../core/names.js';
import { BLOB, DATE, listType, TEXT, timestampType } from '../../core/types.js';
import { constant } from '../../expression/expr.js';
import { NULL } from '../../plan/bind/conversion.js';
import { text } from '../../plan/bind/operations.js';
import {
  boolean,
  type Datum,
  describe,
  exactOf,
  isNull,
  isScalar,
  type ObjectTypeId,
  textOf,
  toNumber,
  truthOf,
} from '../data.js';
import { ExactNumber } from '../number.js';
import { elementOf, JSON_ARRAY_T, JSON_ELEMENT_T, JSON_OBJECT_T, JsonContainer, type JsonValue } from './elements.js';
import { JsonMoment, type Reader, readDate, readNumber, readTimestamp } from './nodes.js';

type Plain = Datum | string | number | boolean | Uint8Array | null | void;
type Container = JsonContainer<string | number>;

export interface Method {
  readonly name: string;
  /** One that ends in `?` may be left out. */
  readonly parameters: readonly string[];
  readonly gives: 'element' | 'value' | 'nothing';
  /** As a procedure, it leaves its result in one more argument. */
  readonly hasOutForm: boolean;
  call(self: JSON_ELEMENT_T, args: readonly Datum[]): Datum;
}

function fromPlain(value: Plain): Datum {
  if (value === null || value === undefined) return NULL;
  if (typeof value === 'string') return text(value);
  if (typeof value === 'boolean') return boolean(value);
  if (typeof value === 'number') return ExactNumber.of(BigInt(value));
  return value instanceof Uint8Array ? constant(value, BLOB) : value;
}

function valueOf(datum: Datum): JsonValue {
  if (datum instanceof JSON_ELEMENT_T) return datum;
  if (datum instanceof ExactNumber || exactOf(datum)) return elementOf(new JsonNumber(String(exactOf(datum))));
  const { type, value } = datum;
  if (value === null || value instanceof Uint8Array || typeof value === 'number') return value;
  if (type.id !== 'DATE' && type.id !== 'TIMESTAMP') return elementOf(toJsonNode(value, type));
  const unit = type.id === 'TIMESTAMP' ? unitNanos(type.precision) : DAY_NANOS;
  return elementOf(new JsonMoment(type.id, (value as bigint) * unit));
}

function positionOf(datum: Datum): number {
  return isNull(datum) ? NaN : Number(String(toNumber(datum)));
}

function nameOf(datum: Datum): string {
  const name = textOf(datum);
  if (name === null) throw new BodkinError('CONVERSION', 'The key of a JSON object cannot be NULL');
  return name;
}

function keyIn(self: JSON_ELEMENT_T, key: Datum): string | number {
  return self instanceof JSON_ARRAY_T ? positionOf(key) : nameOf(key);
}

function dateIn(node: JsonNode): Datum | undefined {
  const days = readDate(node);
  return days === undefined ? undefined : constant(days, DATE);
}

function timestampIn(node: JsonNode): Datum | undefined {
  const nanos = readTimestamp(node);
  if (nanos === undefined) return undefined;
  if (nanos % 1000n === 0n || BigInt.asIntN(64, nanos) !== nanos) return constant(nanos / 1000n, timestampType(6));
  return constant(nanos, timestampType(9));
}

const methods = new Map<string, Method>();

function define<Self extends JSON_ELEMENT_T>(
  owner: abstract new () => Self,
  signature: string,
  gives: Method['gives'],
  run: (self: Self, args: readonly Datum[]) => Plain,
): void {
  const [name, ...parameters] = signature.split(' ');
  const call = (self: JSON_ELEMENT_T, args: readonly Datum[]): Datum => {
    if (self instanceof owner) return fromPlain(run(self, args));
    throw new BodkinError('TYPE', `${describe(self)} has no method ${name}`);
  };
  methods.set(nameKey(name), { name, parameters, gives, hasOutForm: /_[BC]lob$/.test(name), call });
}

const CONTAINER = JsonContainer as abstract new () => Container;
const TESTS = [
  'Object',
  'Array',
  'Scalar',
  'String',
  'Number',
  'Boolean',
  'True',
  'False',
  'Null',
  'Date',
  'Timestamp',
] as const;

/** The classes give numbers and dates as JavaScript has them, which is not exact. */
const EXACT: readonly (readonly [string, Reader<Datum>])[] = [
  ['Number', readNumber],
  ['Date', dateIn],
  ['Timestamp', timestampIn],
];

for (const test of TESTS) define(JSON_ELEMENT_T, `is_${test}`, 'value', (self) => self[`is_${test}`]());
for (const type of ['String', 'Clob', 'Blob', 'Boolean'] as const) {
  define(JSON_ELEMENT_T, `to_${type}`, 'value', (self) => self[`to_${type}`]());
  define(CONTAINER, `get_${type} key`, 'value', (self, [key]) => self[`get_${type}`](keyIn(self, key)));
}
for (const [type, read] of EXACT) {
  const wanted = `a ${type.toLowerCase()}`;
  define(JSON_ELEMENT_T, `to_${type}`, 'value', (self) => self.convert(self.node, wanted, read));
  define(CONTAINER, `get_${type} key`, 'value', (self, [key]) =>
    self.convert(self.child(keyIn(self, key)), wanted, read),
  );
}
for (const name of ['get', 'get_Object', 'get_Array'] as const) {
  define(CONTAINER, `${name} key`, 'element', (self, [key]) => self[name](keyIn(self, key)));
}

function put(self: Container, key: Datum, value: Datum, overwrite: Datum = NULL): void {
  if (self instanceof JSON_ARRAY_T) self.put(positionOf(key), valueOf(value), truthOf(overwrite) === true);
  else if (!isNull(overwrite)) throw new BodkinError('TYPE', 'Only a JSON_ARRAY_T takes the argument overwrite');
  else if (self instanceof JSON_OBJECT_T) self.put(nameOf(key), valueOf(value));
}

define(JSON_ELEMENT_T, 'get_Size', 'value', (self) => self.get_Size());
define(JSON_ELEMENT_T, 'clone', 'element', (self) => self.clone());
define(JSON_ELEMENT_T, 'on_Error level', 'nothing', (self, [level]) => self.on_Error(positionOf(level)));
define(CONTAINER, 'get_Type key', 'value', (self, [key]) => self.get_Type(keyIn(self, key)));
define(CONTAINER, 'put key value overwrite?', 'nothing', (self, [key, value, overwrite]) =>
  put(self, key, value, overwrite),
);
define(CONTAINER, 'put_Null key overwrite?', 'nothing', (self, [key, overwrite]) => put(self, key, NULL, overwrite));
define(CONTAINER, 'remove key', 'nothing', (self, [key]) =>
  self instanceof JSON_ARRAY_T ? self.remove(positionOf(key)) : (self as JSON_OBJECT_T).remove(nameOf(key)),
);
define(JSON_OBJECT_T, 'has key', 'value', (self, [key]) => self.has(nameOf(key)));
define(JSON_OBJECT_T, 'get_Keys', 'value', (self) => constant(self.get_Keys(), listType(TEXT)));
define(JSON_OBJECT_T, 'rename_Key keyOld keyNew', 'nothing', (self, [from, to]) =>
  self.rename_Key(nameOf(from), nameOf(to)),
);
define(JSON_ARRAY_T, 'append value', 'nothing', (self, [value]) => self.append(valueOf(value)));
define(JSON_ARRAY_T, 'append_Null', 'nothing', (self) => self.append_Null());
define(JSON_ARRAY_T, 'append_all arr excl_exis?', 'nothing', (self, [values, exclude = NULL]) =>
  self.append_all(valueOf(values), truthOf(exclude) === true),
);

/** By name in lower case. */
export const METHODS: ReadonlyMap<string, Method> = methods;

/** `T`, `T(source)` or `T.parse(source)`. */
export function construct(type: ObjectTypeId, source: Datum | undefined): Datum {
  if (source && isNull(source)) return NULL;
  const given = source && isScalar(source) ? source.value : source;
  if (
    given !== undefined &&
    typeof given !== 'string' &&
    !(given instanceof Uint8Array || given instanceof JSON_ELEMENT_T)
  ) {
    throw new BodkinError('TYPE', `A ${type} cannot be made from ${describe(source ?? NULL)}`);
  }
  if (type !== 'JSON_ELEMENT_T') return type === 'JSON_OBJECT_T' ? new JSON_OBJECT_T(given) : new JSON_ARRAY_T(given);
  if (given === undefined) throw new BodkinError('TYPE', 'There is no empty JSON_ELEMENT_T; use JSON_ELEMENT_T.parse');
  return given instanceof JSON_ELEMENT_T ? given : JSON_ELEMENT_T.parse(given);
}
