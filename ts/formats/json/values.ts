// Turns JSON into the values of a column. Whatever needs parsing is carried as text, for CAST to finish.
import { BodkinError } from '../../core/errors.js';
import { type JsonNode, JsonNumber, printJson } from '../../core/json.js';
import { nameKey } from '../../core/names.js';
import { listType, type SqlType, type StructType, structType, TEXT, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { shown } from '../failures.js';
import type { Place } from './survey.js';

export interface Carrier {
  /** The type of what `read` gives. */
  readonly type: SqlType;
  readonly read: (node: JsonNode) => Value;
}

function misfit(node: JsonNode, type: SqlType): never {
  throw new BodkinError('CONVERSION', `Cannot convert ${shown(printJson(node))} to ${typeName(type)}`);
}

/** A JSON value holds NaN and Infinity as strings. */
function withFiniteNumbers(node: JsonNode): JsonNode {
  if (node instanceof JsonNumber) return /\d$/.test(node.text) ? node : node.text;
  if (node instanceof Map) return new Map(Array.from(node, ([key, value]) => [key, withFiniteNumbers(value)]));
  return Array.isArray(node) ? node.map(withFiniteNumbers) : node;
}

function textOf(node: JsonNode): string {
  return typeof node === 'string' ? node : node instanceof JsonNumber ? node.text : printJson(node);
}

/** The key that each field is read from. A declared name need not have the key's case. */
export function keysOf({ fields }: StructType, place: Place | undefined): string[] {
  const keys = [...(place?.members.keys() ?? [])];
  const found = place?.kind === 'object' ? place.fields() : [];
  const byName = new Map(found.map(({ name }, at) => [nameKey(name), keys[at]]));
  return fields.map(({ name }) => (place?.members.has(name) ? name : (byName.get(nameKey(name)) ?? name)));
}

function structCarrier(type: StructType, place: Place | undefined): Carrier {
  const keys = keysOf(type, place);
  const members = type.fields.map((field, at) => carrierOf(field.type, place?.members.get(keys[at])));
  return {
    type: structType(type.fields.map(({ name }, at) => ({ name, type: members[at].type }))),
    read: (node) =>
      node instanceof Map ? members.map(({ read }, at) => read(node.get(keys[at]) ?? null)) : misfit(node, type),
  };
}

function presentCarrier(type: SqlType, place: Place | undefined): Carrier {
  switch (type.id) {
    case 'JSON':
      return { type, read: (node) => printJson(withFiniteNumbers(node)) };
    case 'STRUCT':
      return structCarrier(type, place);
    case 'LIST': {
      const element = carrierOf(type.element, place?.element);
      return {
        type: listType(element.type),
        read: (node) => (Array.isArray(node) ? node.map(element.read) : misfit(node, type)),
      };
    }
    default:
      return { type: TEXT, read: textOf };
  }
}

/** `place` is what the survey saw of the values. */
export function carrierOf(type: SqlType, place: Place | undefined): Carrier {
  const present = presentCarrier(type, place);
  return { type: present.type, read: (node) => (node === null ? null : present.read(node)) };
}
