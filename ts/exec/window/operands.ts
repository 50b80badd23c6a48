import { type ColumnId, type ColumnRef, columnRef, type Expr, exprKey } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { findFunction } from '../../functions/registry.js';
import type { FrameBound, Window, WindowCall } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';

/** A window whose expressions are all columns or constants, and how to compute those columns from its input. */
export interface Operands extends Pick<Window, 'partition' | 'order' | 'calls'> {
  /** The input's own columns among them. The rest have negative ids. */
  readonly computed: ReadonlyMap<ColumnId, Expr>;
  /** The columns that calls read in sorted order. */
  readonly read: ReadonlySet<ColumnId>;
}

export function operandsOf(plan: Window): Operands {
  const computed = new Map<ColumnId, Expr>(outputColumns(plan.input).map((column) => [column.id, columnRef(column)]));
  const known = new Map<string, ColumnRef>();
  const read = new Set<ColumnId>();

  function column(expr: Expr): ColumnRef {
    if (expr.kind === 'column') return expr;
    let found = isVolatile(expr) ? undefined : known.get(exprKey(expr));
    if (!found) {
      known.set(exprKey(expr), (found = columnRef({ id: -computed.size - 1, type: expr.type })));
      computed.set(found.id, expr);
    }
    return found;
  }
  function sorted(expr: Expr): Expr {
    const found = column(expr);
    read.add(found.id);
    return found;
  }
  const operand = (expr: Expr): Expr => (expr.kind === 'constant' ? expr : sorted(expr));
  const order = plan.order.map((key) => ({ ...key, expr: column(key.expr) }));

  function withOperands(call: WindowCall): WindowCall {
    const { frame, filter } = call;
    const bound = (given: FrameBound): FrameBound => {
      if (!('offset' in given)) return given;
      if (frame.unit === 'range') sorted(order[0].expr);
      return { ...given, offset: operand(given.offset) };
    };
    // Only columns are searched for NULLs, or ranked.
    const declaration = findFunction(call.function);
    const ranked = declaration?.kind === 'aggregate' && declaration.fromRanks !== undefined;
    const needsColumn = (arg: Expr): boolean => ranked || (arg.kind === 'constant' && arg.value === null);
    return {
      ...call,
      args: call.args.map((arg, index) => (index === 0 && needsColumn(arg) ? sorted(arg) : operand(arg))),
      frame: { ...frame, start: bound(frame.start), end: bound(frame.end) },
      ...(filter && { filter: sorted(filter) }),
      order: call.order?.map((key) => ({ ...key, expr: sorted(key.expr) })),
    };
  }
  return { partition: plan.partition.map(column), order, calls: plan.calls.map(withOperands), computed, read };
}
