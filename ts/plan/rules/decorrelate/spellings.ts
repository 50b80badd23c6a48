import { type SqlType, TEXT } from '../../../core/types.js';
import { type ColumnId, columnRef, compare, constant, type Expr } from '../../../expression/expr.js';
import { coalesce, guarded, substitute } from '../../analysis/expressions.js';
import type { Binding, IdSource, Plan } from '../../plan.js';
import { mapExpressions, transformUp } from '../../traverse.js';
import { define, extended } from '../build.js';
import { Correlation } from './correlation.js';

function convert(value: Expr, type: SqlType): Expr {
  return { kind: 'cast', type, lenient: true, args: [value] };
}

/**
 * 0.0 equals -0.0, and a month equals 30 days, so a domain would merge values that a subquery can tell apart. The
 * outer rows gain the text of such values, and the subquery reads them back from that.
 */
export function withSpellings(
  correlation: Correlation,
  subquery: Plan,
  ids: IdSource,
): { readonly correlation: Correlation; readonly subquery: Plan } {
  const spellings: Binding[] = [];
  const restored = new Map<ColumnId, Expr>();
  for (const column of correlation.columnsIn(subquery)) {
    const { type } = column;
    if (type.id !== 'FLOAT' && type.id !== 'INTERVAL') continue;
    const value = columnRef(column);
    const ambiguous = type.id === 'FLOAT' ? [compare('=', value, constant(0, type))] : [];
    const spelling = define(ids, 'spelling', guarded(ambiguous, convert(value, TEXT)));
    spellings.push(spelling);
    restored.set(column.id, coalesce(convert(columnRef(spelling), type), value));
  }
  if (spellings.length === 0) return { correlation, subquery };
  return {
    correlation: new Correlation(extended(correlation.outer, spellings)),
    subquery: transformUp(subquery, (node) => mapExpressions(node, (expr) => substitute(expr, restored))),
  };
}
