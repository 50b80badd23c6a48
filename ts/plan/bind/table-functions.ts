import { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { INTEGER, type SqlType } from '../../core/types.js';
import type { Interval } from '../../core/value.js';
import type { Constant, Expr } from '../../expression/expr.js';
import type { ExternalTable } from '../../formats/external-table.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, QueryPlan } from '../plan.js';
import { Block, type Clause, type Surroundings } from './block.js';
import type { BindContext } from './context.js';
import { castTo, isConstant, requireConstant, tryConstant } from './conversion.js';
import { errorAt } from './errors.js';
import { bindExpression, bindExpressions } from './expression.js';
import { aliased } from './from.js';
import { bindJsonEach } from './json-tables.js';
import { positions } from './lambdas.js';
import { newColumn, numberRows, oneRow, renamed } from './nodes.js';
import { builtIn, call, callScalar, resolve, text } from './operations.js';
import { EMPTY_SCOPE, Scope, type Source } from './scope.js';
import { elementsOf } from './subqueries.js';

const READERS = ['read_csv', 'read_json', 'read_parquet', 'read_arrow'];
const GENERATORS = ['range', 'generate_series', 'unnest', 'json_each'];
const NANOS_PER_DAY = 86_400_000_000_000n;

export function bindTableFunction(node: ast.FunctionTable, surroundings: Surroundings): Source {
  const name = nameKey(node.name);
  const clause = new Block(surroundings, EMPTY_SCOPE).clause(`the arguments of ${name}`);
  if (/^read_|^parquet_scan$/.test(name)) {
    return aliased(numbered(node, read(node, name, clause), clause.context), node.alias, name);
  }
  if (!GENERATORS.includes(name)) {
    const advice = didYouMean(name, [...READERS, ...GENERATORS]);
    throw errorAt(node, 'NAME', `Table function "${node.name}" does not exist${advice}`);
  }
  if (node.named.length > 0) {
    throw errorAt(node.named[0], 'UNSUPPORTED', `${name} takes no argument named "${node.named[0].name}"`);
  }
  if (name === 'json_each')
    return aliased(numbered(node, bindJsonEach(node, clause), clause.context), node.alias, name);
  const args = bindExpressions(node.args, clause);
  const rows = name === 'unnest' ? unnest(node, name, args, clause) : generate(node, name, args, clause);
  const { plan, scope } = aliased(rows, node.alias, name);

  // As in PostgreSQL, an alias without column names is also a name for the first column.
  const { alias } = node;
  if (!alias || alias.columns.length > 0 || scope.find([], alias.name).length > 0) return { plan, scope };
  return { plan, scope: new Scope([...scope.columns, { ...scope.columns[0], name: alias.name, synonym: true }]) };
}

export function scanExternal(context: BindContext, table: ExternalTable): QueryPlan {
  const columns = table.fields.map(({ name, type }, index) => ({ ...newColumn(context, name, type), index }));
  return { plan: { kind: 'external', table, columns }, columns };
}

function read(node: ast.FunctionTable, name: string, clause: Clause): QueryPlan {
  const { context, block } = clause;
  const bindArgument = (value: ast.Expression): Constant => {
    // A bare word, as in `compression = gzip`, is text.
    const expr = value.kind === 'column' ? text(value.parts.join('.')) : bindExpression(value, clause);
    if (isConstant(expr)) return expr;
    throw errorAt(value, 'UNSUPPORTED', `The arguments of ${name} must be constants`);
  };
  const options = new Map<string, Constant>();
  for (const option of node.named) {
    const key = nameKey(option.name);
    if (options.has(key)) throw errorAt(option, 'SYNTAX', `The option "${option.name}" is given twice`);
    options.set(key, bindArgument(option.value));
  }
  return scanExternal(context, block.surroundings.sources.get(node, name, node.args.map(bindArgument), options));
}

function numbered(node: ast.FunctionTable, rows: QueryPlan, context: BindContext): QueryPlan {
  if (!node.ordinality) return rows;
  const { plan, number } = numberRows(context, rows.plan, [], []);
  return { plan, columns: [...rows.columns, renamed(number, 'ordinality')] };
}

function unnest(node: ast.FunctionTable, name: string, args: readonly Expr[], clause: Clause): QueryPlan {
  const { context, block } = clause;
  if (args.length === 0) throw errorAt(node, 'TYPE', 'UNNEST needs a list');
  const lists = args.map((arg) => ({
    ...elementsOf(context, 'UNNEST', node.ordinality ? block.share(arg) : arg),
    name,
  }));
  if (node.ordinality) {
    const lengths = lists.map((list) => call(context, 'len', list.expr));
    const longest = lengths.length === 1 ? lengths[0] : call(context, 'greatest', ...lengths);
    lists.push({ ...elementsOf(context, 'UNNEST', positions(clause, longest)), name: 'ordinality' });
  }
  const exprs = lists.map((list) => list.expr);
  return { plan: { kind: 'unnest', input: block.provide(oneRow(), exprs), lists }, columns: lists };
}

/** Constant bounds with a step of fixed length give a Series, which is never held in memory. */
function generate(node: ast.FunctionTable, name: string, given: readonly Expr[], clause: Clause): QueryPlan {
  const { context } = clause;
  const declaration = builtIn(name);
  const { args, type } = resolve(context, declaration, given);
  const constants = args.flatMap((arg) => tryConstant(context, arg) ?? []);
  const plan = constants.length === args.length && type.id === 'LIST' && series(context, name, constants, type.element);
  if (plan) return numbered(node, plan, context);
  return unnest(node, name, [callScalar(context, declaration, given)], clause);
}

function stepOf({ value }: Constant, type: SqlType): bigint | undefined {
  if (typeof value === 'bigint') return value;
  const { months, days, nanos } = value as Interval;
  if (months !== 0 || type.id !== 'TIMESTAMP') return undefined;
  const total = BigInt(days) * NANOS_PER_DAY + nanos;
  const unit = 10n ** BigInt(9 - type.precision);
  return total % unit === 0n ? total / unit : undefined;
}

function series(context: BindContext, name: string, args: readonly Constant[], type: SqlType): QueryPlan | undefined {
  if (args.some((arg) => arg.value === null)) return undefined;
  const bounds = args
    .slice(0, 2)
    .map((arg) => requireConstant(context, castTo(context, arg, type), name).value as bigint);
  const [start, stop] = bounds.length === 1 ? [0n, bounds[0]] : bounds;
  const step = args.length > 2 ? stepOf(args[2], type) : type.id === INTEGER.id ? 1n : undefined;
  if (!step) return undefined;
  const sign = step < 0n ? -1n : 1n;
  const span = (stop - start) * sign - (name === 'range' ? 1n : 0n);
  const count = span < 0n ? 0 : Number(span / (step * sign) + 1n);
  if (!Number.isSafeInteger(count)) throw new BodkinError('LIMIT', `${name} would give ${count} rows`);
  const column = newColumn(context, name, type);
  const plan: Plan = { kind: 'series', column, start, step, count };
  return { plan, columns: [column] };
}
