// Runs the stored functions that are written in JavaScript or TypeScript.
import type { RoutineEntry } from '../../catalog/routines.js';
import { BodkinError } from '../../core/errors.js';
import type { SqlType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { StatementContext } from '../../statements/context.js';
import type { Engine } from '../../statements/engine.js';
import type { RowRunner } from '../declare.js';
import { type Batch, CODEC, Sandbox } from './sandbox.js';
import { alignIntegers, Results, toJavaScript } from './values.js';

const KEPT_SANDBOXES = 8;

/** Rows cross together up to about this many characters of text. */
const BATCH_CHARACTERS = 2 ** 20;

/** Least recently used first. */
const sandboxes = new WeakMap<Engine, Map<RoutineEntry, Sandbox>>();

async function withoutTypes({ name, body }: RoutineEntry): Promise<string> {
  const { transform } = await import('sucrase');
  try {
    return transform(body, { transforms: ['typescript'], disableESTransforms: true, keepUnusedImports: true }).code;
  } catch (cause) {
    throw new BodkinError('SYNTAX', `In the body of "${name}": ${String(cause)}`, { cause });
  }
}

export async function sandboxFor(engine: Engine, routine: RoutineEntry): Promise<Sandbox> {
  const kept = sandboxes.get(engine) ?? new Map<RoutineEntry, Sandbox>();
  sandboxes.set(engine, kept);
  let sandbox = kept.get(routine);
  if (!sandbox?.reusable) {
    const body = routine.language === 'typescript' ? await withoutTypes(routine) : routine.body;
    const parameters = routine.parameters.map(({ name }) => name);
    sandbox = await Sandbox.open(engine.host, engine.functionLimits, routine.name, parameters, body);
  }
  kept.delete(routine);
  kept.set(routine, sandbox);
  for (const [other, { reusable }] of kept) if (!reusable || kept.size > KEPT_SANDBOXES) kept.delete(other);
  return sandbox;
}

/** The results for rows of arguments, as the sandbox makes them. */
class Crossings {
  private batch: Batch | undefined;
  /** Rows of the batch whose results are still in the sandbox. */
  private inside = 0;
  private results: unknown[] = [];
  private taken = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly rows: Iterator<Value[], undefined>,
    private readonly types: readonly SqlType[],
  ) {}

  get mustCross(): boolean {
    return this.taken === this.results.length;
  }

  next(): unknown {
    if (this.mustCross) {
      const batch = this.batch && this.inside > 0 ? this.batch : (this.batch = this.send());
      this.results = batch.next().slice(0, this.inside);
      this.taken = 0;
      this.inside -= this.results.length;
      if (this.inside === 0) batch.release();
    }
    return this.results[this.taken++];
  }

  private send(): Batch {
    const { types } = this;
    const rows: unknown[][] = [];
    let tagged = false;
    for (let size = 0, row; size < BATCH_CHARACTERS && (row = this.rows.next().value);) {
      const args = alignIntegers(
        row.map((value, at) => toJavaScript(value, types[at])),
        types,
      ).map(CODEC.encode);
      for (const arg of args) {
        tagged ||= Array.isArray(arg);
        size += typeof arg === 'string' ? arg.length : Array.isArray(arg) ? JSON.stringify(arg).length : 1;
      }
      rows.push(args);
    }
    this.inside = rows.length;
    return this.sandbox.begin(JSON.stringify(rows), tagged);
  }
}

export async function sandboxRunner(
  context: StatementContext,
  routine: RoutineEntry,
  returns: SqlType,
): Promise<RowRunner> {
  const sandbox = await sandboxFor(context.engine, routine);
  const results = new Results(context, routine.name);
  const { pacer } = context;
  return (rows, types, canWait) => {
    const crossings = new Crossings(sandbox, rows, types);
    const next = (): Value => results.convert(crossings.next(), returns);
    return () => (canWait && crossings.mustCross && pacer.due() ? pacer.pause().then(next) : next());
  };
}
