import { rangeContains, type SqlType, typeRange } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { compare, type Compare, constant, type Expr, type InList } from '../../expression/expr.js';
import { scaleFactor } from '../../functions/arithmetic/ranges.js';

/** The values of a narrower type on either side of a constant. They are the same when it converts exactly. */
interface Neighbours {
  readonly below: bigint;
  readonly above: bigint;
}

function neighbours(value: Value, from: SqlType, to: SqlType): Neighbours | undefined {
  let found: Neighbours | undefined;
  if (typeof value === 'number' && to.id === 'INTEGER' && Math.abs(value) < Number.MAX_SAFE_INTEGER) {
    found = { below: BigInt(Math.floor(value)), above: BigInt(Math.ceil(value)) };
  }
  const factor = scaleFactor(to, from);
  if (typeof value === 'bigint' && factor) {
    const excess = ((value % factor) + factor) % factor;
    const below = (value - excess) / factor;
    found = { below, above: excess === 0n ? below : below + 1n };
  }
  const bounds = typeRange(to);
  return found && bounds && rangeContains(bounds, { min: found.below, max: found.above }) ? found : undefined;
}

/** The argument of a cast that keeps order and that the query does not use as a check on its values. */
function widened(expr: Expr): Expr | undefined {
  if (expr.kind !== 'cast' || expr.lenient) return undefined;
  const [source] = expr.args;
  const { type } = expr;
  if (type.id === 'FLOAT' || type.id === 'TIMESTAMP') return source;
  const [from, to, factor] = [typeRange(source.type), typeRange(type), scaleFactor(source.type, type)];
  if (!from || !to || !factor || (type.id === 'INTEGER' && type.unsigned)) return undefined;
  return rangeContains(to, { min: from.min * factor, max: from.max * factor }) ? source : undefined;
}

/** Turns `CAST(x) op constant` into a comparison of `x` itself, which a scan can make on encoded values. */
export function uncastComparison(expr: Compare): Compare {
  const [left, right] = expr.args;
  const source = widened(left);
  const near = source && right.kind === 'constant' && neighbours(right.value, left.type, source.type);
  if (!near) return expr;
  const { op } = expr;
  const ordering = op === '<' || op === '<=' || op === '>' || op === '>=';
  if (!ordering && near.below !== near.above) return expr;
  const limit = op === '<' || op === '>=' ? near.above : near.below;
  return uncastComparison(compare(op, source, constant(limit, source.type)));
}

export function uncastList(expr: InList): InList {
  const source = widened(expr.args[0]);
  if (!source) return expr;
  const values: Value[] = [];
  for (const value of expr.values) {
    const near = value === null ? undefined : neighbours(value, expr.args[0].type, source.type);
    if (value === null) values.push(null);
    else if (!near) return expr;
    else if (near.below === near.above) values.push(near.below);
  }
  return values.length === 0 ? expr : { ...expr, args: [source], values };
}
