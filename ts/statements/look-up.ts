// A prepared `SELECT columns FROM table WHERE key = ?` on a unique index is planned once. Later runs only ask the
// index and decode the row, which takes a tenth of the time of binding, optimising and compiling it again.
import type { TableEntry } from '../catalog/entries.js';
import { type Field, sameType, type SqlType } from '../core/types.js';
import type { Expr } from '../expression/expr.js';
import { copyOut } from '../formats/copied-rows.js';
import { readValue } from '../kernels/values.js';
import type { Vector } from '../kernels/vector.js';
import type { Plan, QueryPlan, Scan } from '../plan/plan.js';
import type * as ast from '../sql/ast.js';
import { RowReader } from '../storage/row-list.js';
import type { StatementContext } from './context.js';
import type { Outcome } from './outcome.js';

interface KeyPart {
  readonly column: number;
  readonly parameter: ast.Parameter['key'];
  readonly type: SqlType;
}

interface LookUp {
  /** The name as written, and what it meant. */
  readonly name: ast.QualifiedName;
  readonly table: TableEntry;
  readonly index: number;
  readonly key: readonly KeyPart[];
  readonly fields: readonly Field[];
  readonly columns: readonly number[];
}

/** A key with more versions than this takes the usual way. */
const MOST_VERSIONS = 64;

const lookUps = new WeakMap<ast.Query, LookUp>();

function storedColumn(scan: Scan, expr: Expr | undefined): number | undefined {
  return expr?.kind === 'column' ? scan.columns.find(({ id }) => id === expr.id)?.index : undefined;
}

/** The binder passes a parameter's constant on as it is only if it needs no conversion. */
function keyPart(context: StatementContext, scan: Scan, condition: Expr): KeyPart | undefined {
  if (condition.kind !== 'compare' || condition.op !== '=') return undefined;
  const [own, other] = condition.args[0].kind === 'column' ? condition.args : condition.args.toReversed();
  const column = storedColumn(scan, own);
  const [parameter] = [...context.values].find(([, value]) => value === other) ?? [];
  const isPlain = sameType(own.type, other.type) || own.type.id === 'TEXT';
  const isKeyType = other.type.id === 'INTEGER' || other.type.id === 'TEXT';
  return column === undefined || parameter === undefined || !isPlain || !isKeyType
    ? undefined
    : { column, parameter, type: other.type };
}

/** Notes a bound query that is such a look-up. */
export function noteLookUp(context: StatementContext, node: ast.Query, { plan, columns }: QueryPlan): void {
  const name = node.body.kind === 'select' ? node.body.from[0] : undefined;
  const filter: Plan = plan.kind === 'project' ? plan.input : plan;
  if (name?.kind !== 'table' || plan.kind !== 'project' || filter.kind !== 'filter' || filter.input.kind !== 'scan')
    return;
  // A parameter in any other place may have been folded away, and with it the plan's dependence on its value.
  if (node.limit || node.offset || node.orderBy.length > 0 || node.ctes.length > 0) return;
  const scan = filter.input;
  const conditions = filter.conditions.flatMap((condition) => (condition.kind === 'and' ? condition.args : condition));
  const parts = conditions.flatMap((condition) => keyPart(context, scan, condition) ?? []);
  const outputs = plan.columns.flatMap(({ expr }) => storedColumn(scan, expr) ?? []);
  if (parts.length < conditions.length || parts.length !== context.parameterUses || outputs.length < columns.length)
    return;
  for (const { id, unique, columns: indexed } of scan.table.indexes) {
    const key = indexed.flatMap((column) => parts.find((part) => part.column === column) ?? []);
    if (!unique || key.length !== indexed.length || key.length !== parts.length) continue;
    const fields = columns.map(({ name, type }) => ({ name, type }));
    lookUps.set(node, { name, table: scan.table, index: id, key, fields, columns: outputs });
  }
}

/** The outcome of a query that was noted before, if the table and the parameters' types are still the same. */
export function repeatLookUp(context: StatementContext, node: ast.Query): Outcome | undefined {
  const lookUp = lookUps.get(node);
  if (!lookUp || context.catalog.find(lookUp.name.schema, lookUp.name.name) !== lookUp.table) return undefined;
  const { table, key, fields, columns } = lookUp;
  const given = key.map(({ parameter }) => context.values.get(parameter));
  if (given.some((constant, at) => constant?.type !== key[at].type)) return undefined;
  const values = given.map((constant) => constant?.value ?? null);
  const { data } = table;
  const tree = data.indexes.tree(lookUp.index);
  const ids = tree.find(values, MOST_VERSIONS);
  const found = data.visibleAmong(context.transaction, ids);
  if (ids.length === MOST_VERSIONS || found.length > 1 || found[0]?.rows.length > 1) return undefined;
  if (found.length === 0) return { fields, pieces: [], changes: 0 };
  return data.store.withWorkspace(1, (space) => {
    const reader = new RowReader(space);
    const { heap } = reader.cursor;
    const read = (column: number): Vector => reader.column(data.column(column)).load();
    let outcome: Outcome | undefined;
    reader.visitRows(found[0], () => {
      if (tree.isLossy && key.some(({ column }, at) => readValue(heap, read(column), 0) !== values[at])) return;
      outcome = { fields, pieces: [copyOut(heap, { count: 1, columns: columns.map(read) })], changes: 0 };
    });
    return outcome;
  });
}
