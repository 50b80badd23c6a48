import type { Direction, Expression, FrameBound, Name, OrderItem, WindowFrame, WindowSpecification } from '../ast.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions } from './action.js';

type Exclusion = WindowFrame['exclude'] | 'no others';

/** Windows and ordering. */
export function windowActions(tokens: Tokens): Actions {
  const frame = (unit: Token, start: FrameBound, end: FrameBound, exclusion: Exclusion): WindowFrame => ({
    at: tokens.at(unit),
    unit: tokens.spelling(unit),
    start,
    end,
    exclude: exclusion === 'no others' ? undefined : exclusion,
  });

  return {
    orderItem: (expression: Expression, { descending, nulls }: Direction): OrderItem => ({
      expression,
      descending,
      nulls,
    }),
    direction: (order?: Token, _nulls?: Token, end?: Token): Direction => ({
      descending: tokens.is(order, 'desc'),
      nulls: end === undefined ? undefined : tokens.spelling<'first' | 'last'>(end),
    }),

    window_named: (base: Name): WindowSpecification => ({ base, partitionBy: NONE, orderBy: NONE }),
    namedWindow: (name: Name, _as: Token, window: WindowSpecification) => ({ ...name, window }),
    windowSpecification: (
      base?: Name,
      _partition?: Token,
      _by?: Token,
      partitionBy: readonly Expression[] = NONE,
      orderBy: readonly OrderItem[] = NONE,
      frame?: WindowFrame,
    ): WindowSpecification => ({ base, partitionBy, orderBy, frame }),

    frame_between: (
      unit: Token,
      _between: Token,
      start: FrameBound,
      _and: Token,
      end: FrameBound,
      exclusion: Exclusion,
    ) => frame(unit, start, end, exclusion),
    frame_start: (unit: Token, start: FrameBound, exclusion: Exclusion) =>
      frame(unit, start, { kind: 'current row' }, exclusion),
    frameBound_current: (): FrameBound => ({ kind: 'current row' }),
    frameBound_unbounded: (_unbounded: Token, side: Token): FrameBound => ({
      kind: `unbounded ${tokens.spelling<'preceding' | 'following'>(side)}`,
    }),
    frameBound_offset: (offset: Expression, side: Token): FrameBound => ({
      kind: tokens.spelling<'preceding' | 'following'>(side),
      offset,
    }),
  };
}
