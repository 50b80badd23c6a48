import { civilDate, DAY_NANOS, floorDivide, HOUR_NANOS, SECOND_NANOS, unitNanos } from './calendar.js';
import type { SqlType, StructType } from './types.js';
import type { Interval, Value } from './value.js';

export function padNumber(value: number | bigint, width: number): string {
  return String(value).padStart(width, '0');
}

function formatDecimal(value: bigint, scale: number): string {
  if (scale === 0) return String(value);
  const digits = padNumber(value < 0n ? -value : value, scale + 1);
  return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The shortest digits that read back as the same value. */
function formatFloat(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : value < 0 ? '-inf' : 'nan';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function formatDate(days: bigint): string {
  const { year, month, day } = civilDate(days);
  return `${padNumber(year, 4)}-${padNumber(month, 2)}-${padNumber(day, 2)}`;
}

function formatClock(nanos: bigint): string {
  const seconds = Number((nanos % HOUR_NANOS) / SECOND_NANOS);
  const fraction = nanos % SECOND_NANOS;
  const clock = [nanos / HOUR_NANOS, Math.floor(seconds / 60), seconds % 60].map((field) => padNumber(field, 2));
  return clock.join(':') + (fraction === 0n ? '' : `.${padNumber(fraction, 9).replace(/0+$/, '')}`);
}

function formatTimestamp(nanos: bigint): string {
  const days = floorDivide(nanos, DAY_NANOS);
  return `${formatDate(days)} ${formatClock(nanos - days * DAY_NANOS)}`;
}

function formatInterval({ months, days, nanos }: Interval): string {
  const parts = Object.entries({ year: Math.trunc(months / 12), month: months % 12, day: days })
    .filter(([, amount]) => amount !== 0)
    .map(([unit, amount]) => `${amount} ${unit}${Math.abs(amount) === 1 ? '' : 's'}`);
  if (nanos !== 0n || parts.length === 0) parts.push(nanos < 0n ? `-${formatClock(-nanos)}` : formatClock(nanos));
  return parts.join(' ');
}

function formatBlob(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    const plain = byte >= 0x20 && byte < 0x7f && byte !== 0x22 && byte !== 0x27 && byte !== 0x5c;
    text += plain ? String.fromCharCode(byte) : `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }
  return text;
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** Inside a list or struct, text is quoted where it could not be read back otherwise. */
function formatElement(value: Value, type: SqlType): string {
  const text = formatValue(value, type);
  if (value === null || type.id === 'LIST' || type.id === 'STRUCT' || type.id === 'JSON') return text;
  return /^$|^[ \t-\r]|[ \t-\r]$|^null$|[,:='"()[\]{}]/i.test(text) ? quote(text) : text;
}

function formatStruct(values: readonly Value[], { fields }: StructType): string {
  const texts = fields.map((field, index) => formatElement(values[index], field.type));
  if (fields.every((field) => field.name === '')) return `(${texts.join(', ')})`;
  return `{${fields.map((field, index) => `${quote(field.name)}: ${texts[index]}`).join(', ')}}`;
}

/** The text that a cast to TEXT gives, and `NULL` for NULL. */
export function formatValue(value: Value, type: SqlType): string {
  if (value === null) return 'NULL';
  switch (type.id) {
    case 'DECIMAL':
      return formatDecimal(value as bigint, type.scale);
    case 'FLOAT':
      return formatFloat(value as number);
    case 'DATE':
      return formatDate(value as bigint);
    case 'TIME':
      return formatClock(value as bigint);
    case 'TIMESTAMP':
      return formatTimestamp((value as bigint) * unitNanos(type.precision));
    case 'INTERVAL':
      return formatInterval(value as Interval);
    case 'BLOB':
      return formatBlob(value as Uint8Array);
    case 'LIST':
      return `[${(value as readonly Value[]).map((element) => formatElement(element, type.element)).join(', ')}]`;
    case 'STRUCT':
      return formatStruct(value as readonly Value[], type);
    default:
      return String(value);
  }
}
