import type { SqlType } from '../core/types.js';
import type { Buffers } from '../kernels/column.js';
import { commonShape, Lane, type Shape } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import { Branch } from './branch.js';
import type { Case, Coalesce } from './expr.js';
import { compileCondition } from './logic.js';
import type { Scope } from './scope.js';

function mayBeNull(branch: Branch): boolean {
  return branch.shape?.nullable ?? true;
}

/** The shape of a choice among branches. */
function choiceShape(type: SqlType, branches: readonly Branch[], nullable: boolean): Shape {
  const shapes = branches.flatMap((branch) => branch.shape ?? []);
  return { ...commonShape(type, shapes), nullable };
}

export function compileCase(scope: Scope, { type, args }: Case): Vector {
  const { frame } = scope;
  const { kernels } = frame;
  const isCondition = (index: number): boolean => index % 2 === 0 && index < args.length - 1;
  const conditions = args
    .filter((_, index) => isCondition(index))
    .map((expr, index) => compileCondition(scope, expr, index > 0));
  const results = args.filter((_, index) => !isCondition(index)).map((expr) => new Branch(scope, expr));
  const shape = choiceShape(type, results, results.some(mayBeNull));
  const own = frame.buffers(shape);
  const writers = results.map((result) => result.writer(shape.lane, own));
  const open = frame.buffer(Lane.Bit);
  const chosen = frame.buffer(Lane.Bit);
  return new Vector(frame, shape, (out, count) => {
    kernels.bitsFill(open, true, count);
    for (let index = 0; index < conditions.length; index++) {
      const { data, validity } = conditions[index].load(open);
      kernels.bitsAnd(open, data, chosen, count);
      if (validity !== 0) kernels.bitsAnd(chosen, validity, chosen, count);
      kernels.bitsAndNot(open, chosen, open, count);
      writers[index](chosen);
    }
    writers[conditions.length](open);
    out.data = own.data;
    out.validity = own.validity;
  });
}

export function compileCoalesce(scope: Scope, { type, args }: Coalesce): Vector {
  const { frame } = scope;
  const { kernels } = frame;
  const branches = args.map((expr, index) => new Branch(scope, expr, index === 0));
  const shape = choiceShape(type, branches, branches.every(mayBeNull));
  const own: Buffers = { data: frame.buffer(shape.lane), validity: frame.buffer(Lane.Bit) };
  const writers = branches.map((branch) => branch.writer(shape.lane, own));
  const open = frame.buffer(Lane.Bit);
  return new Vector(frame, shape, (out, count) => {
    kernels.bitsFill(own.validity, false, count);
    for (const write of writers) {
      kernels.bitsNot(own.validity, open, count);
      if (kernels.bitsCount(open, count) === 0) break;
      write(open);
    }
    out.data = own.data;
    out.validity = shape.nullable ? own.validity : 0;
  });
}
