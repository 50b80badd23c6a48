import type { RecordBatch } from 'apache-arrow';
import { BodkinError, toBodkinError } from '../core/errors.js';
import type { QueryOptions } from '../exec/pacer.js';
import type * as ast from '../sql/ast.js';
import { loadData } from '../statements/load.js';
import type { ObjectName } from '../statements/names.js';
import type { Outcome } from '../statements/outcome.js';
import { bindParameters, type Parameters } from '../statements/parameters.js';
import { type OpenQuery, openQuery } from '../statements/query.js';
import { asStatement, checkMayWrite, observed, runStatement } from '../statements/run.js';
import { type Channel, checkPrograms, parse, toResult } from './channel.js';
import { recordBatches, type Result } from './result.js';
import { queryTemplate } from './template.js';

/** SQL that has been parsed once, to be run many times. */
export interface Statement {
  query(parameters?: Parameters, options?: QueryOptions): Promise<Result>;
}

function single(statements: readonly ast.Statement[], method: string): ast.Statement {
  if (statements.length === 1) return statements[0];
  throw new BodkinError('SYNTAX', `${method} takes one statement, but the SQL has ${statements.length}`);
}

function tableName(text: unknown): ObjectName {
  if (typeof text !== 'string' || text === '')
    throw new BodkinError('TYPE', 'A table name must be a string that is not empty');
  const dot = text.indexOf('.');
  return dot < 0 ? { name: text } : { schema: text.slice(0, dot), name: text.slice(dot + 1) };
}

function finished({ fields, pieces }: Outcome): OpenQuery {
  const left = [...pieces];
  return { fields, next: async () => left.shift(), close: async () => undefined };
}

const channels = new WeakMap<Queryable, Channel>();

/** For the package's own use. */
export function channelOf(queryable: Queryable): Channel {
  const channel = channels.get(queryable);
  if (!channel) throw new BodkinError('TYPE', 'The method was called without its connection');
  return channel;
}

/** @internal */
export async function openStream(
  queryable: Queryable,
  sql: string,
  parameters: Parameters | undefined,
  options: QueryOptions,
): Promise<OpenQuery> {
  const channel = channelOf(queryable);
  const { session } = channel;
  const query = await channel.enqueue(async () => {
    const node = single(parse(sql), 'stream');
    if (node.kind !== 'query')
      return finished(await observed(session, node, () => runStatement(session, node, parameters, options)));
    return asStatement(session, bindParameters(node.parameters, parameters), options, (context) =>
      openQuery(context, node),
    );
  });
  const fail = (error: unknown): never => {
    throw session.engine.events.failed(toBodkinError(error));
  };
  return { fields: query.fields, next: () => query.next().catch(fail), close: () => query.close() };
}

/** The ways to run SQL, which a database, a connection and a transaction all have. Calls run in the order made. */
export class Queryable {
  /** @internal */
  constructor(channel: Channel) {
    channels.set(this, channel);
  }

  /** Runs a script, stopping at the first error, and gives the result of its last statement. */
  exec(sql: string, options?: QueryOptions): Promise<Result> {
    return channelOf(this).run(() => parse(sql), undefined, options);
  }

  /** Runs a statement with values for its `?`, `$1` or `:name`. Without parameters, it may be a script. */
  query(sql: string, parameters?: Parameters, options?: QueryOptions): Promise<Result> {
    const statements = (): ast.Statement[] => {
      const parsed = parse(sql);
      const hasParameters = parsed.some((statement) => statement.parameters.length > 0);
      return hasParameters ? [single(parsed, 'A query with parameters')] : parsed;
    };
    return channelOf(this).run(statements, parameters, options);
  }

  /** A tagged template whose values are bound as parameters. */
  sql(parts: TemplateStringsArray, ...values: unknown[]): Promise<Result> {
    return queryTemplate(this, parts, values);
  }

  prepare(sql: string): Promise<Statement> {
    const channel = channelOf(this);
    return channel.enqueue(async () => {
      const statements = [single(parse(sql), 'prepare')];
      await checkPrograms(statements);
      return { query: (parameters, options) => channel.run(() => statements, parameters, options) };
    });
  }

  /** Gives a query's rows as they are asked for, from the snapshot of its start. Other calls may run meanwhile. */
  async *stream(sql: string, parameters?: Parameters, options: QueryOptions = {}): AsyncGenerator<RecordBatch, void> {
    yield* recordBatches(await openStream(this, sql, parameters, options));
  }

  /** Appends an Arrow table, Arrow IPC bytes or an array of objects, by column name. Creates the table if it is absent. */
  insert(table: string, source: object, options: QueryOptions = {}): Promise<Result> {
    const channel = channelOf(this);
    const { session } = channel;
    return channel.enqueue(async () => {
      checkMayWrite(session);
      const name = tableName(table);
      return observed(session, undefined, () =>
        asStatement(session, new Map(), options, async (context) => {
          const outcome = await loadData(context, name, source);
          context.pacer.report(1);
          return toResult(outcome);
        }),
      );
    });
  }
}
