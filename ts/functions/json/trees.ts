// What the rare functions do to a document's tree. All follow MySQL.
import { BodkinError } from '../../core/errors.js';
import { type JsonNode, JsonNumber, parseJson, printJson } from '../../core/json.js';
import { isSingle, type SingleStep } from '../../core/json-path.js';
import { parsePath } from '../../sql/json-path.js';

export { parsePath };

export type Edit = 'set' | 'insert' | 'replace' | 'remove' | 'array_append';

/** The new value of a place, given the old. Undefined stands for none. */
type Change = (old: JsonNode | undefined) => JsonNode | undefined;

function changeOf(edit: Edit, value: JsonNode): Change {
  switch (edit) {
    case 'set':
      return () => value;
    case 'insert':
      return (old) => (old === undefined ? value : old);
    case 'replace':
      return (old) => (old === undefined ? old : value);
    case 'remove':
      return () => undefined;
    case 'array_append':
      return (old) => (old === undefined ? old : [...(Array.isArray(old) ? old : [old]), value]);
  }
}

/** Applies `change` to the place that `steps` name. Only the last step may name a place that is empty. */
function changed(node: JsonNode | undefined, steps: readonly SingleStep[], change: Change): JsonNode | undefined {
  if (steps.length === 0) return change(node);
  if (node === undefined) return node;
  const [step, ...rest] = steps;
  if (step.kind === 'key') {
    if (!(node instanceof Map)) return node;
    const value = changed(node.get(step.key), rest, change);
    if (value === undefined) node.delete(step.key);
    else node.set(step.key, value);
    return node;
  }
  const elements = Array.isArray(node) ? node : [node];
  const position = step.position < 0 ? step.position + elements.length : step.position;
  const old: JsonNode | undefined = elements[position];
  const value = changed(old, rest, change);
  if (old === undefined) return value === undefined ? node : position < 0 ? [value, ...elements] : [...elements, value];
  if (elements !== node) return value === undefined ? node : value;
  return value === undefined ? elements.toSpliced(position, 1) : elements.with(position, value);
}

/** Makes each change in turn: a path, and the JSON value for it. */
export function edited(edit: Edit, document: string, changes: readonly (readonly [string, string])[]): string {
  let root = parseJson(document);
  for (const [path, value] of changes) {
    const steps = parsePath(path);
    if (!steps.every(isSingle)) {
      throw new BodkinError('FUNCTION', `json_${edit} cannot take the path '${path}', which has a wildcard or a range`);
    }
    const next = changed(root, steps, changeOf(edit, parseJson(value)));
    if (next === undefined)
      throw new BodkinError('FUNCTION', `json_remove cannot remove the whole document, '${path}'`);
    root = next;
  }
  return printJson(root);
}

function patched(target: JsonNode | undefined, patch: JsonNode): JsonNode {
  if (!(patch instanceof Map)) return patch;
  const object = target instanceof Map ? target : new Map<string, JsonNode>();
  for (const [key, value] of patch) {
    if (value === null) object.delete(key);
    else object.set(key, patched(object.get(key), value));
  }
  return object;
}

/** By RFC 7396. A NULL makes the result unknown until a patch that is not an object replaces it. */
export function mergePatch([first, ...patches]: readonly (string | null)[]): string | null {
  let merged = first === null ? undefined : parseJson(first);
  for (const patch of patches) {
    const isUnknown = patch === null || (merged === undefined && patch[0] === '{');
    merged = isUnknown ? undefined : patched(merged, parseJson(patch));
  }
  return merged === undefined ? null : printJson(merged);
}

/** Text that is equal for equal numbers. */
function numberKey({ text }: JsonNumber): string {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.replace('-', '').split('.');
  const digits = (whole + fraction).replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const place = Number(exponent) + digits.length - fraction.length;
  return end === 0 ? '0' : `${text[0] === '-' ? '-' : ''}${digits.slice(0, end)}e${place}`;
}

function holds(target: JsonNode | undefined, candidate: JsonNode): boolean {
  if (Array.isArray(target)) {
    if (!Array.isArray(candidate)) return target.some((element) => holds(element, candidate));
    return candidate.every((sought) =>
      target.some((element) => Array.isArray(element) === Array.isArray(sought) && holds(element, sought)),
    );
  }
  if (target instanceof Map) {
    return candidate instanceof Map && [...candidate].every(([key, value]) => holds(target.get(key), value));
  }
  if (target instanceof JsonNumber && candidate instanceof JsonNumber)
    return numberKey(target) === numberKey(candidate);
  return target === candidate;
}

export function contains(target: string, candidate: string): boolean {
  return holds(parseJson(target), parseJson(candidate));
}
