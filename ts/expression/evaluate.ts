import { valueTooLarge } from '../core/limits.js';
import type { Value } from '../core/value.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import { readValue } from '../kernels/values.js';
import { Frame, type StatementFacts } from '../kernels/vector.js';
import type { Expr } from './expr.js';
import { Scope } from './scope.js';

/** The value of an expression that reads no column, from the same kernels that run queries. */
export function evaluateConstant(expr: Expr, heap: Heap, facts: StatementFacts, listBytes = Infinity): Value {
  if (expr.kind === 'constant') return expr.value;
  const arena = new Arena(heap);
  try {
    const frame = new Frame({ scratch: arena, keep: arena, capacity: 1, facts });
    const vector = new Scope(frame, () => undefined, 1).compile(expr);
    frame.advance(1);
    const { data } = vector.load();
    if (expr.type.id === 'LIST' && heap.views.u32[data >>> 2] > listBytes) throw valueTooLarge();
    return readValue(heap, vector, 0);
  } finally {
    arena.release();
  }
}
