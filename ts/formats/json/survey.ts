// Finds a type that holds every value at each place in a file's rows.
import { type JsonNode, JsonNumber } from '../../core/json.js';
import { LIMITS } from '../../core/limits.js';
import { BOOLEAN, decimalType, FLOAT, HUGEINT, INT64_RANGE, INTEGER, JSON_TYPE, TEXT } from '../../core/types.js';
import { type Field, listType, type SqlType, structType } from '../../core/types.js';
import { MomentSurvey } from '../iso-moments.js';
import { uniqueNames } from '../names.js';

type Kind = 'boolean' | 'number' | 'string' | 'array' | 'object' | 'irregular';

/** Inside a row, objects with more distinct keys than this are maps rather than structs. */
const MOST_STRUCT_FIELDS = 200;
/** Programs print a double with up to this many digits, and mean no more by them than the double. */
const DOUBLE_DIGITS = 17;
const SAFE_DIGITS = 15;

function kindOf(node: NonNullable<JsonNode>): Kind {
  if (typeof node !== 'object') return typeof node === 'string' ? 'string' : 'boolean';
  return node instanceof JsonNumber ? 'number' : Array.isArray(node) ? 'array' : 'object';
}

class NumberSurvey {
  private whole = 0;
  private fraction = 0;
  private readonly seen = { exponent: false, past64Bits: false, pastDouble: false, overflow: false };

  observe(text: string): void {
    const { seen } = this;
    if (text === 'NaN' || text.endsWith('Infinity')) return void (seen.exponent = true);
    const point = text.indexOf('.');
    const hasExponent = text.includes('e') || text.includes('E');
    seen.exponent ||= hasExponent;
    if (hasExponent || text.length > LIMITS.decimalDigits) seen.overflow ||= !Number.isFinite(Number(text));
    if (hasExponent) return;
    this.whole = Math.max(this.whole, (point < 0 ? text.length : point) - Number(text[0] === '-'));
    if (point >= 0) this.fraction = Math.max(this.fraction, text.length - point - 1);
    if (text.length <= SAFE_DIGITS || seen.overflow) return;
    if (point >= 0)
      seen.pastDouble ||= (/[1-9](?:\d*[1-9])?/.exec(text.replace('.', ''))?.[0].length ?? 0) > DOUBLE_DIGITS;
    else {
      seen.pastDouble ||= !Number.isSafeInteger(Number(text));
      seen.past64Bits ||= BigInt(text) > INT64_RANGE.max || BigInt(text) < INT64_RANGE.min;
    }
  }

  /** The narrowest type that loses no digit. JSON keeps the numbers that no other can. */
  type(): SqlType {
    const { whole, fraction, seen } = this;
    const fits = whole + fraction <= LIMITS.decimalDigits;
    if (seen.overflow) return JSON_TYPE;
    if (seen.exponent) return FLOAT;
    if (fraction === 0) return !seen.past64Bits ? INTEGER : fits ? HUGEINT : JSON_TYPE;
    return seen.pastDouble && fits ? decimalType(whole + fraction, fraction) : FLOAT;
  }
}

/** What has been seen at one place: the rows themselves, a member of objects, or the elements of arrays. */
export class Place {
  kind: Kind | undefined;
  readonly members = new Map<string, Place>();
  element: Place | undefined;
  private readonly numbers = new NumberSurvey();
  private readonly moments = new MomentSurvey();

  constructor(private readonly mostMembers = MOST_STRUCT_FIELDS) {}

  observe(node: JsonNode): void {
    if (node === null || this.kind === 'irregular') return;
    const kind = kindOf(node);
    if ((this.kind ??= kind) !== kind) this.kind = 'irregular';
    else if (typeof node === 'string') this.moments.observe(node);
    else if (node instanceof JsonNumber) this.numbers.observe(node.text);
    else if (Array.isArray(node)) for (const element of node) (this.element ??= new Place()).observe(element);
    else if (node instanceof Map) {
      for (const [key, value] of node) {
        let member = this.members.get(key);
        if (!member) this.members.set(key, (member = new Place()));
        if (this.members.size > this.mostMembers) return void (this.kind = 'irregular');
        member.observe(value);
      }
    }
  }

  /** One for each of `members`, in order. */
  fields(): Field[] {
    const names = uniqueNames(Array.from(this.members.keys(), (key, at) => key || `column${at}`));
    return Array.from(this.members.values(), (member, at) => ({ name: names[at], type: member.type() }));
  }

  type(): SqlType {
    switch (this.kind) {
      case 'boolean':
        return BOOLEAN;
      case 'number':
        return this.numbers.type();
      case 'string':
        return this.moments.type() ?? TEXT;
      case 'array':
        return listType(this.element?.type() ?? JSON_TYPE);
      case 'object':
        return this.members.size > 0 ? structType(this.fields()) : JSON_TYPE;
      default:
        return JSON_TYPE;
    }
  }
}
