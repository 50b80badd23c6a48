// Three-valued logic on bitmaps.
import { BOOLEAN } from '../core/types.js';
import type { Buffers } from '../kernels/column.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import { constantVector, inLane, strictVector } from '../kernels/vectors.js';
import { Branch } from './branch.js';
import type { Expr, Junction } from './expr.js';
import { canFail } from './properties.js';
import type { Scope } from './scope.js';

/** A function that gives the bitmap of the rows in which a condition is TRUE. */
export function truthOf(condition: Vector): () => number {
  const { frame } = condition;
  const bits = inLane(condition, Lane.Bit);
  const own = bits.shape.nullable ? frame.buffer(Lane.Bit) : 0;
  return () => {
    if (bits.load().validity === 0 || own === 0) return bits.data;
    frame.kernels.bitsAnd(bits.data, bits.validity, own, frame.count);
    return own;
  };
}

export function compileNot(arg: Vector): Vector {
  const { frame } = arg;
  const bits = inLane(arg, Lane.Bit);
  return strictVector(frame, shapeOf(BOOLEAN), [bits], (data, count) => frame.kernels.bitsNot(bits.data, data, count));
}

export function compileIsNull(arg: Vector): Vector {
  const { frame, shape } = arg;
  if (!shape.nullable) return constantVector(frame, false, BOOLEAN);
  const { kernels } = frame;
  const data = frame.buffer(Lane.Bit);
  return new Vector(frame, shapeOf(BOOLEAN, { nullable: false }), (out, count) => {
    if (shape.dictionary) kernels.changeLane(Lane.I32, Lane.Bit, arg.load().data, data, count);
    else kernels.bitsCopy(data, 0, arg.load().validity, 0, count);
    kernels.bitsNot(data, data, count);
    out.data = data;
  });
}

/** A condition whose bits mean something only for the `wanted` rows, if it is `guarded`, and else for all. */
export interface Condition {
  readonly nullable: boolean;
  load(wanted: number): Readonly<Buffers>;
}

export function compileCondition(scope: Scope, expr: Expr, guarded: boolean): Condition {
  if (!guarded || !canFail(expr)) {
    const bits = inLane(scope.compile(expr), Lane.Bit);
    return { nullable: bits.shape.nullable, load: () => bits.load() };
  }
  const branch = new Branch(scope, expr);
  const nullable = branch.shape?.nullable ?? true;
  const own = scope.frame.buffers(shapeOf(BOOLEAN, { nullable }));
  const write = branch.writer(Lane.Bit, own);
  return {
    nullable,
    load(wanted) {
      write(wanted);
      return own;
    },
  };
}

/** A row is open until an argument decides it, by being FALSE in an AND or TRUE in an OR. */
export function compileJunction(scope: Scope, { kind, args }: Junction): Vector {
  const { frame } = scope;
  const { kernels } = frame;
  const conditions = args.map((arg, index) => compileCondition(scope, arg, index > 0));
  const shape = shapeOf(BOOLEAN, { nullable: conditions.some((condition) => condition.nullable) });
  const [open, known, spare] = [0, 1, 2].map(() => frame.buffer(Lane.Bit));
  const closeDecided = kind === 'and' ? kernels.bitsAnd : kernels.bitsAndNot;
  return new Vector(frame, shape, (out, count) => {
    kernels.bitsFill(open, true, count);
    out.validity = 0;
    for (const condition of conditions) {
      const { data, validity } = condition.load(open);
      if (validity === 0) {
        closeDecided(open, data, open, count);
        continue;
      }
      closeDecided(open, data, spare, count);
      kernels.blend(0, validity, spare, open, open, count);
      kernels.bitsAnd(out.validity || validity, validity, known, count);
      out.validity = known;
    }
    kernels.bitsNot(open, spare, count);
    if (out.validity !== 0) kernels.bitsOr(known, spare, known, count);
    out.data = kind === 'and' ? open : spare;
  });
}
