// Aggregates that keep the value of one row.
import * as layout from '../../kernels/layout/collecting.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse, Finisher, Signature } from '../declaration.js';
import { orderKey } from '../nested/packing.js';

function choiceAccumulator({ args: [, by], rank }: AggregateUse, rule: number, values: Vector): Accumulator {
  const { kernels, space } = values.frame;
  const keys = by && orderKey(by);
  const keyLane = keys?.shape.lane ?? Lane.I64;
  const [valuePool, keyPool] = [values, keys].map((vector) => (vector?.shape.transient ? space.keep.pool() : 0));
  const width = laneWidth(values.shape.lane);
  return {
    size: keys ? layout.CHOICE_KEYED_BYTES : layout.CHOICE_KEY,
    update(states, offset, count) {
      const { data, validity } = values.load();
      const [keyData, keyValidity] = [keys?.load().data ?? 0, by?.load().validity ?? 0];
      kernels.choiceUpdate(
        rule,
        rank?.() ?? 1,
        width,
        data,
        validity,
        valuePool,
        keyLane,
        keyData,
        keyValidity,
        keyPool,
        states,
        offset,
        count,
      );
    },
    merge: (targets, sources, offset, count) => kernels.choiceMerge(rule, keyLane, targets, sources, offset, count),
  };
}

function compileChoice(use: AggregateUse, rule: number): Finisher {
  const [arg] = use.args;
  const values = arg.shape.lane === Lane.Bit ? inLane(arg, Lane.I32) : arg;
  const offset = use.state(`choice ${rule}`, use.args, () => choiceAccumulator(use, rule, values));
  return (states) => {
    const { frame } = states;
    const shape = { ...values.shape, nullable: true, transient: false };
    const own = frame.buffers(shape);
    const flags = frame.buffer(Lane.I32);
    const chosen = new Vector(frame, shape, (out, count) => {
      const { data } = states.load();
      frame.kernels.loadFields(laneWidth(shape.lane), data, offset + layout.CHOICE_VALUE, own.data, count);
      frame.kernels.loadFields(4, data, offset + layout.CHOICE_VALID, flags, count);
      frame.kernels.changeLane(Lane.I32, Lane.Bit, flags, own.validity, count);
      out.data = own.data;
      out.validity = own.validity;
    });
    return inLane(chosen, arg.shape.lane);
  };
}

function choice(names: readonly string[], rule: number, doc: string): AggregateFunction {
  const args: Signature['args'] = rule >= layout.CHOOSE_LEAST ? ['ANY', 'ANY'] : ['ANY'];
  return {
    kind: 'aggregate',
    names,
    doc,
    signatures: [{ args, returns: ([arg]) => arg.type }],
    ordered: true,
    compares: args.length > 1 ? 1 : undefined,
    compile: (use) => compileChoice(use, rule),
  };
}

function keepingNulls(declaration: AggregateFunction): AggregateFunction {
  return { ...declaration, nulls: 'handled' };
}

export const CHOICE_FUNCTIONS: readonly AggregateFunction[] = [
  keepingNulls(choice(['first', 'arbitrary'], layout.CHOOSE_FIRST, 'The value of the first row, NULL or not.')),
  keepingNulls(choice(['last'], layout.CHOOSE_LAST, 'The value of the last row, NULL or not.')),
  choice(['any_value'], layout.CHOOSE_FIRST, 'The first value that is not NULL.'),
  choice(['arg_min', 'argmin', 'min_by'], layout.CHOOSE_LEAST, 'The first argument where the second is least.'),
  choice(['arg_max', 'argmax', 'max_by'], layout.CHOOSE_GREATEST, 'The first argument where the second is greatest.'),
  keepingNulls(choice(['arg_min_null'], layout.CHOOSE_LEAST, 'arg_min, also over rows whose first argument is NULL.')),
  keepingNulls(
    choice(['arg_max_null'], layout.CHOOSE_GREATEST, 'arg_max, also over rows whose first argument is NULL.'),
  ),
];
