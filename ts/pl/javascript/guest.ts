// Code that runs inside the sandbox. Each function gets there as its source text, so it may use nothing outside itself.

export interface Codec {
  encode(value: unknown): unknown;
  decode(wire: unknown): unknown;
}

/** Values cross as JSON. One that JSON lacks, and any container, is an array that starts with a tag. Both sides run this. */
export function createCodec(): Codec {
  function encodeBytes(bytes: Uint8Array): string {
    let text = '';
    for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
    return text;
  }

  function encode(value: unknown): unknown {
    if (typeof value === 'number') {
      if (value - value !== 0) return ['float', String(value)];
      return value === 0 && 1 / value < 0 ? ['float', '-0'] : value;
    }
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (value === undefined) return ['undefined'];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (value instanceof Date) return ['date', value.getTime(), (value as { nanos?: number }).nanos];
    if (value instanceof Number) return 'text' in value ? ['exact', String(value.text)] : encode(Number(value));
    if (value instanceof Uint8Array) return ['bytes', encodeBytes(value)];
    if (value instanceof ArrayBuffer) return ['bytes', encodeBytes(new Uint8Array(value))];
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return ['array', Array.from(value as unknown[], encode)];
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (tag !== 'Object') return ['other', tag];
    return ['object', Object.entries(value).map(([key, member]) => [key, encode(member)])];
  }

  function decode(wire: unknown): unknown {
    if (!Array.isArray(wire)) return wire;
    const [tag, content, nanos] = wire as [string, unknown, unknown];
    const text = typeof content === 'string' ? content : '';
    const items: unknown[] = Array.isArray(content) ? content : [];
    if (tag === 'undefined') return undefined;
    if (tag === 'float') return Number(text);
    if (tag === 'bigint') return BigInt(text);
    if (tag === 'date') return Object.assign(new Date((content ?? NaN) as number), nanos ? { nanos } : {});
    if (tag === 'exact') return Object.assign(Object(Number(text)) as object, { text });
    if (tag === 'bytes') return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    if (tag === 'array') return items.map(decode);
    if (tag !== 'object') return { [Symbol.toStringTag]: text };
    return Object.fromEntries((items as [string, unknown][]).map(([key, member]) => [key, decode(member)]));
  }

  return { encode, decode };
}

/** QuickJS asks the host for its time zone, which must never matter. This makes local time UTC. */
export function useUniversalTime(): void {
  const Local = Date;
  const methods = Local.prototype as unknown as Record<string, (this: Date) => unknown>;
  for (const name of Object.getOwnPropertyNames(methods)) {
    if (/^[gs]etUTC/.test(name)) methods[name.replace('UTC', '')] = methods[name];
    else if (/^to(Locale)?(Date|Time)?String$/.test(name)) methods[name] = methods.toUTCString;
    else if (/^[gs]etYear$/.test(name)) delete methods[name];
  }
  methods.getTimezoneOffset = () => 0;

  const parseLocal = Local.parse;
  function parse(given: string): number {
    const text = String(given).trim();
    if (/^[+-]?\d{4,6}(-\d\d){0,2}$|\dZ$|GMT|UTC|:\d\d(\.\d+)? ?[+-]\d[\d:]+$/i.test(text)) return parseLocal(text);
    return parseLocal(/^[\d+-]+T/.test(text) ? `${text}Z` : `${text} GMT`);
  }
  Local.parse = parse;
  Local.prototype.constructor = globalThis.Date = new Proxy(Local, {
    apply: () => new Local().toUTCString(),
    construct(_, args: [number], target): object {
      const time = args.length > 1 ? [Local.UTC(...args)] : typeof args[0] === 'string' ? [parse(args[0])] : args;
      return Reflect.construct(Local, time, target) as object;
    },
  });
}

/** A failure, as the text of a crossing starts. Results start with a square bracket. */
export type FailureKind = 'syntax' | 'limit' | 'thrown';

/** Gives the results of the next rows: as many as it computes in a few milliseconds. */
type Resume = () => string;

/** Compiles the function. Gives a failure, or the way to start on some rows of arguments. */
export function defineFunction(
  { encode, decode }: Codec,
  definition: string,
): string | ((rows: string, tagged: boolean) => Resume) {
  const SLICE_MILLISECONDS = 10;
  const { parse, stringify } = JSON;
  const { now } = Date;
  const { apply } = Reflect;

  function failure(error: unknown, kind: FailureKind): string {
    if (!(error instanceof Error)) return `${kind} ${typeof error === 'object' ? stringify(error) : String(error)}`;
    const message = error.name === 'Error' ? error.message : `${error.name}: ${error.message}`;
    return `${error.name === 'InternalError' || error.message === 'stack overflow' ? 'limit' : kind} ${message}`;
  }

  function parameterName(name: string, index: number): string {
    try {
      return /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) && new Function(name, '') ? name : `$${index}`;
    } catch {
      return `$${index}`;
    }
  }

  let body: (...args: unknown[]) => unknown;
  try {
    const [names, source] = parse(definition) as [string[], string];
    body = new Function(...names.map(parameterName), source) as typeof body;
  } catch (error) {
    return failure(error, 'syntax');
  }

  return (text, tagged) => {
    const rows = parse(text) as unknown[][];
    let next = 0;
    return () => {
      const results = [];
      const end = now() + SLICE_MILLISECONDS;
      try {
        do results.push(encode(apply(body, undefined, tagged ? rows[next].map(decode) : rows[next])));
        while (++next < rows.length && now() < end);
        return stringify(results);
      } catch (error) {
        return failure(error, 'thrown');
      }
    };
  };
}
