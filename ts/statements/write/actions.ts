// ON DELETE and ON UPDATE: what happens to the children of keys that are taken away.
import { columnsWithIds } from '../../catalog/entries.js';
import { columnRef, constant, type Expr, junction } from '../../expression/expr.js';
import { comparison } from '../../plan/bind/comparison.js';
import { castTo } from '../../plan/bind/conversion.js';
import { filter } from '../../plan/bind/nodes.js';
import { bindDefault } from '../../plan/bind/stored.js';
import type { RowEdit } from '../../plan/bind/writes.js';
import type { ReferentialAction } from '../../sql/ast.js';
import type { Link } from './foreign-keys.js';
import { joinOnKeys, keyed, scanNear } from './matching.js';
import { beside, type HeldRows, pick, type Workbench } from './workbench.js';

/** Keys that rows of a parent no longer have. After an update, `replacements` has the new key beside each. */
export interface Removal {
  readonly link: Link;
  readonly keys: HeldRows;
  readonly replacements?: HeldRows;
}

export function actionFor({ link: { key }, replacements }: Removal): ReferentialAction {
  return replacements ? key.onUpdate : key.onDelete;
}

/** Leaves out the rows whose key an update set to what it was. */
export async function changedKeys(
  bench: Workbench,
  link: Link,
  keys: HeldRows,
  replacements: HeldRows,
): Promise<Removal> {
  const { plan, columns } = bench.read(beside(keys, replacements));
  const old = [...keys.columns.keys()];
  const fresh = old.map((at) => at + old.length);
  const differences = old.map((at) =>
    comparison(bench.context, 'distinct', columnRef(columns[at]), columnRef(columns[fresh[at]])),
  );
  const changed = await bench.compute({ plan: filter(plan, [junction('or', differences)]), columns });
  return { link, keys: pick(changed, old), replacements: pick(changed, fresh) };
}

/** The edit of the child for CASCADE, SET NULL or SET DEFAULT. */
export async function bindAction(bench: Workbench, removal: Removal): Promise<RowEdit> {
  const { context } = bench;
  const { link, keys, replacements } = removal;
  const { child, key } = link;
  const action = actionFor(removal);
  const follows = action === 'cascade' && replacements;
  const source = bench.read(follows ? beside(keys, replacements) : keys);
  const width = key.columns.length;
  const rows = scanNear(bench, child, key.columns, keys);
  const old = { plan: source.plan, columns: source.columns.slice(0, width) };
  const plan = joinOnKeys(context, follows ? 'inner' : 'semi', keyed(rows, child, key.columns), old);
  if (action === 'cascade' && !follows) return { ...rows, plan };
  const assigned = new Map<number, Expr>();
  for (const [at, column] of columnsWithIds(child, key.columns).entries()) {
    if (follows) assigned.set(column.id, castTo(context, columnRef(source.columns[width + at]), column.type));
    else
      assigned.set(column.id, action === 'set null' ? constant(null, column.type) : await bindDefault(column, context));
  }
  return { ...rows, plan, assigned };
}
