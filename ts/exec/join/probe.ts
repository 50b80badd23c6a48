// The stages that stream a join's left side past its table.
import { BodkinError } from '../../core/errors.js';
import { BOOLEAN } from '../../core/types.js';
import type { ColumnId } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import type { Buffers } from '../../kernels/column.js';
import { Selection } from '../../kernels/selection.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { type Frame, Vector } from '../../kernels/vector.js';
import type { JoinType } from '../../plan/plan.js';
import type { Stage } from '../operator.js';
import { Matcher, type MatchSpec, Pairs } from './matcher.js';

export interface ProbeSpec extends MatchSpec {
  readonly kind: 'probe';
  readonly type: JoinType;
  /** For joins that keep unmatched probe rows, the build's columns have a row of NULLs at this position. */
  readonly buildCount: number;
  /** A byte per build row, set once it has a match; 0 for joins that do not ask. */
  readonly flags: number;
  readonly mark: ColumnId | undefined;
}

/** Inner, right and full joins, and left joins with several matches: every pair, then the rows that had none. */
class PairProbe implements Stage {
  readonly scope: Scope;
  readonly drain: (() => void) | undefined;
  private readonly input: Frame;
  private readonly matcher: Matcher;
  private readonly output: Pairs;
  /** The probe rows that had a match; 0 if the others are dropped. */
  private readonly matched: number;
  private readonly rows: number;
  private readonly nullRows: number;
  private phase: 'pairs' | 'done' | 'draining' = 'done';
  private drained = 0;

  constructor(
    input: Scope,
    private readonly spec: ProbeSpec,
  ) {
    const frame = (this.input = input.frame);
    const keepsProbe = spec.type === 'left' || spec.type === 'full';
    this.matcher = new Matcher(input, spec);
    this.output = new Pairs(
      input,
      spec.build,
      spec.flags === 0 ? undefined : (vector) => this.nullWhileDraining(vector),
    );
    this.scope = this.output.scope;
    this.matched = keepsProbe ? frame.buffer(Lane.Bit) : 0;
    this.rows = spec.type === 'inner' ? 0 : frame.buffer(Lane.I32);
    this.nullRows = keepsProbe ? frame.buffer(Lane.I32) : 0;
    if (keepsProbe) frame.kernels.sequence32(spec.buildCount, 0, this.nullRows, frame.space.capacity);
    this.drain = spec.flags === 0 ? undefined : () => (this.phase = 'draining');
  }

  open(): void {
    this.matcher.open();
    if (this.matched !== 0) this.input.kernels.bitsFill(this.matched, false, this.input.count);
    this.phase = 'pairs';
  }

  next(): boolean {
    if (this.phase !== 'pairs') return this.phase === 'draining' && this.nextUnmatchedBuildRows();
    const { matcher, matched, input, output } = this;
    const { kernels } = input;
    if (matcher.next()) {
      const { probeRows, buildRows, count } = matcher;
      if (matched !== 0) kernels.joinMarkProbe(probeRows, matched, count);
      if (this.spec.flags !== 0) kernels.joinMarkBuild(buildRows, this.spec.flags, count);
      output.moveTo(matcher.coversBatch ? 0 : probeRows, buildRows, count);
      return true;
    }
    this.phase = 'done';
    if (matched === 0) return false;
    kernels.bitsNot(matched, matched, input.count);
    output.moveTo(this.rows, this.nullRows, kernels.bitsToRows(matched, this.rows, input.count));
    return true;
  }

  private nextUnmatchedBuildRows(): boolean {
    const { kernels, space } = this.input;
    const size = Math.min(space.capacity, this.spec.buildCount - this.drained);
    if (size === 0) return false;
    this.output.moveTo(0, this.rows, kernels.joinListFlagged(this.spec.flags, false, this.drained, this.rows, size));
    this.drained += size;
    return true;
  }

  private nullWhileDraining(vector: Vector): Vector {
    const { frame } = vector;
    const shape = { ...vector.shape, nullable: true };
    let nulls: Buffers | undefined;
    return new Vector(frame, shape, (out, count) => {
      if (this.phase === 'draining') {
        nulls ??= frame.buffers(shape);
        frame.kernels.fillBytes(nulls.data, 0, count * laneWidth(shape.lane));
        if (nulls.validity !== 0) frame.kernels.bitsFill(nulls.validity, false, count);
      }
      const { data, validity } = nulls ?? vector.load();
      out.data = data;
      out.validity = validity;
    });
  }
}

/** Joins that give at most one row per probe row, in the probe's order, once all of a batch's pairs have been seen. */
abstract class RowProbe implements Stage {
  abstract readonly scope: Scope;
  protected readonly input: Frame;
  protected readonly matcher: Matcher;
  protected readonly matched: number;
  private fresh = false;

  constructor(
    input: Scope,
    protected readonly spec: ProbeSpec,
  ) {
    this.input = input.frame;
    this.matcher = new Matcher(input, spec);
    this.matched = input.frame.buffer(Lane.Bit);
  }

  /** Takes in more of the batch's pairs. False when there are no more. */
  protected abstract absorb(): boolean;
  protected abstract emit(): void;

  open(): void {
    this.matcher.open();
    this.input.kernels.bitsFill(this.matched, false, this.input.count);
    this.fresh = true;
  }

  next(): boolean {
    if (!this.fresh) return false;
    if (this.absorb()) this.scope.frame.advance(0);
    else {
      this.fresh = false;
      this.emit();
    }
    return true;
  }
}

/** Single joins, and left joins on a unique key. */
class PartnerProbe extends RowProbe {
  readonly scope: Scope;
  private readonly output: Pairs;
  private readonly partners: number;

  constructor(input: Scope, spec: ProbeSpec) {
    super(input, spec);
    this.output = new Pairs(input, spec.build);
    this.scope = this.output.scope;
    this.partners = input.frame.buffer(Lane.I32);
  }

  override open(): void {
    super.open();
    this.input.kernels.sequence32(this.spec.buildCount, 0, this.partners, this.input.count);
  }

  protected absorb(): boolean {
    const { matcher } = this;
    const { kernels } = this.input;
    if (!matcher.next()) return false;
    if (!matcher.isUnique && !kernels.joinMarkProbe(matcher.probeRows, this.matched, matcher.count)) {
      throw new BodkinError('CONSTRAINT', 'A subquery that is used as a value gave more than one row');
    }
    kernels.scatter(4, matcher.buildRows, matcher.probeRows, this.partners, matcher.count);
    return !matcher.isUnique;
  }

  protected emit(): void {
    this.output.moveTo(0, this.partners, this.input.count);
  }
}

/** Semi, anti and mark joins. */
class ExistenceProbe extends RowProbe {
  readonly scope: Scope;
  private readonly selection: Selection;

  constructor(input: Scope, spec: ProbeSpec) {
    super(input, spec);
    this.selection = new Selection(input.frame);
    const rows = input.within(this.selection);
    const mark = new Vector(this.selection, shapeOf(BOOLEAN, { nullable: false }), (out) => (out.data = this.matched));
    this.scope = new Scope(this.selection, (id) => (id === spec.mark ? mark : rows.find(id)), input.expectedRows);
  }

  protected absorb(): boolean {
    const { matcher, matched } = this;
    if (this.spec.conditions.length === 0 || !matcher.next(matched)) return false;
    this.input.kernels.joinMarkProbe(matcher.probeRows, matched, matcher.count);
    return true;
  }

  protected emit(): void {
    const { matcher, matched, selection, spec } = this;
    const { kernels, count } = this.input;
    if (spec.conditions.length === 0) {
      if (matcher.found === count) kernels.bitsFill(matched, true, count);
      else if (spec.type === 'semi') return selection.moveToRows(matcher.foundRows, matcher.found);
      else kernels.joinMarkProbe(matcher.foundRows, matched, matcher.found);
    }
    if (spec.type === 'anti') kernels.bitsNot(matched, matched, count);
    selection.choose(spec.type === 'mark' ? 0 : matched);
  }
}

/** Right semi and anti joins give no rows here: they only flag the build's. */
class FlagProbe extends RowProbe {
  readonly scope: Scope;

  constructor(input: Scope, spec: ProbeSpec) {
    super(input, spec);
    this.scope = input.within(new Selection(input.frame));
  }

  protected absorb(): boolean {
    const { matcher } = this;
    const { kernels } = this.input;
    const { conditions, table, flags } = this.spec;
    if (conditions.length === 0 && !matcher.isUnique) {
      kernels.joinMarkBuckets(table.starts, table.members, matcher.foundBuckets, flags, matcher.found);
      return false;
    }
    if (!matcher.next()) return false;
    kernels.joinMarkBuild(matcher.buildRows, flags, matcher.count);
    return !matcher.isUnique;
  }

  protected emit(): void {
    this.scope.frame.advance(0);
  }
}

export function createProbe(input: Scope, spec: ProbeSpec): Stage {
  switch (spec.type) {
    case 'semi':
    case 'anti':
    case 'mark':
      return new ExistenceProbe(input, spec);
    case 'rightSemi':
    case 'rightAnti':
      return new FlagProbe(input, spec);
    case 'single':
      return new PartnerProbe(input, spec);
    default:
      return spec.type === 'left' && spec.table.fanOut <= 1
        ? new PartnerProbe(input, spec)
        : new PairProbe(input, spec);
  }
}
