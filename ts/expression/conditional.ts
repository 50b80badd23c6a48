import { INTEGER, type SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Buffers } from '../kernels/column.js';
import { dictionaryOf } from '../kernels/dictionary.js';
import { commonShape, dictionaryShape, Lane, type Shape } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import { reshape } from '../kernels/vectors.js';
import { Branch } from './branch.js';
import { type Case, type Coalesce, constant, type Expr } from './expr.js';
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

function isCondition(args: readonly Expr[], index: number): boolean {
  return index % 2 === 0 && index < args.length - 1;
}

/** A CASE that chooses among constant texts chooses their codes, which are far quicker to group and sort by. */
function compileLabels(scope: Scope, { type, args }: Case): Vector | undefined {
  if (type.id !== 'TEXT' || scope.expectedRows < args.length) return undefined;
  const codes = new Map<Value, bigint>([[null, 0n]]);
  const coded: Expr[] = [];
  for (const [index, arg] of args.entries()) {
    if (isCondition(args, index)) coded.push(arg);
    else if (arg.kind !== 'constant') return undefined;
    else {
      const code = codes.get(arg.value) ?? BigInt(codes.size);
      codes.set(arg.value, code);
      coded.push(constant(code, INTEGER));
    }
  }
  const chosen = compileCase(scope, { kind: 'case', type: INTEGER, args: coded });
  const labels = [...codes.keys()].slice(1);
  return reshape(chosen, dictionaryShape(dictionaryOf(scope.frame.space.keep, labels, type), chosen.shape.min === 0n));
}

export function compileCase(scope: Scope, expr: Case): Vector {
  const labels = compileLabels(scope, expr);
  if (labels) return labels;
  const { type, args } = expr;
  const { frame } = scope;
  const { kernels } = frame;
  const conditions = args
    .filter((_, index) => isCondition(args, index))
    .map((arg, index) => compileCondition(scope, arg, index > 0));
  const results = args.filter((_, index) => !isCondition(args, index)).map((arg) => new Branch(scope, arg));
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
