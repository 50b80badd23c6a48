// An expression whose only input has few possible values is computed once for each, and rows then look their result up.
import { isCausedByValue } from '../core/errors.js';
import { Arena } from '../kernels/arena.js';
import { type Column, tightened } from '../kernels/column.js';
import { DictionaryBuilder } from '../kernels/dictionary.js';
import { canonical, type Domain, domainCodes, domainOf } from '../kernels/keys.js';
import { RelationBuilder } from '../kernels/relation-builder.js';
import { dictionaryShape, flatShape, Lane, laneFor, laneWidth, type Shape } from '../kernels/shape.js';
import { Frame, gatherInto, Vector } from '../kernels/vector.js';
import { inLane, narrowest } from '../kernels/vectors.js';
import { argsOf, type Expr } from './expr.js';
import { isCostly, soleColumn } from './properties.js';
import type { Scope } from './scope.js';

const LARGEST_DOMAIN = 2 ** 18;
/** A table must be this many times smaller than the input to pay. */
const ROWS_PER_ENTRY = 8;

/** The domain of a vector, if a table over it would pay. */
export function smallDomain(scope: Scope, input: Vector): Domain | undefined {
  const domain = input.constant === undefined ? domainOf(input.shape) : undefined;
  return domain && domain.size <= Math.min(LARGEST_DOMAIN, scope.expectedRows / ROWS_PER_ENTRY) ? domain : undefined;
}

/** Every value of the domain, in the order of the codes, as one batch of `frame`. */
function domainValues(frame: Frame, source: Shape, { bias }: Domain): Vector {
  const { kernels, count } = frame;
  const { dictionary, nullable } = source;
  const shape = dictionary ? flatShape(source) : { ...source, lane: Lane.I64 };
  const { data, validity } = frame.buffers(shape);
  if (nullable) {
    kernels.bitsFill(validity, true, count);
    frame.heap.views.u8[validity] = 0xfe;
  }
  if (dictionary) {
    const width = laneWidth(shape.lane);
    kernels.copyBytes(data, dictionary.values, count * width);
    // No row has the code of NULL, so another value stands in for it, and the results need not be nullable.
    if (!nullable && count > 1) kernels.copyBytes(data, data + width, width);
  } else kernels.sequence64(bias, 1n, data, count);
  const vector = new Vector(frame, shape, (out) => Object.assign(out, { data, validity }));
  return dictionary ? vector : narrowest(vector);
}

/**
 * Computes `expr` for each value that `input`, the values of its part `pivot`, can take, and hands `use` the results
 * while they last. Undefined if that fails: the value at fault may be one that no row has.
 */
export function tabulate<Table>(
  scope: Scope,
  expr: Expr,
  pivot: Expr,
  input: Vector,
  domain: Domain,
  use: (results: Vector) => Table,
): Table | undefined {
  const arena = new Arena(scope.frame.heap);
  try {
    const capacity = Number(domain.size);
    const frame = new Frame({ scratch: arena, keep: arena, capacity, facts: scope.frame.space.facts });
    frame.advance(capacity);
    const inner = scope.blank(frame);
    inner.assume(pivot, domainValues(frame, input.shape, domain));
    return use(inner.flat(expr).load());
  } catch (error) {
    // Running out of memory depends on timing, and threads must all compile the same thing.
    if (isCausedByValue(error)) return undefined;
    throw error;
  } finally {
    arena.release();
  }
}

/** The results as codes of a new dictionary. */
function encodeResults(scope: Scope, results: Vector): Column {
  const { scratch, keep } = scope.frame.space;
  const { count } = results.frame;
  const values = (results.shape.lane === Lane.I32 ? inLane(results, Lane.I64) : canonical(results)).load();
  const builder = new DictionaryBuilder(keep, values.shape);
  const data = scratch.values(Lane.I32, count);
  builder.encode(values, data, count);
  builder.dropIndex();
  return { shape: dictionaryShape(builder.snapshot(), results.shape.nullable), data, validity: 0 };
}

function copyResults(scope: Scope, results: Vector): Column {
  const builder = new RelationBuilder(scope.frame.space.scratch, [results.shape]);
  builder.append([results], results.frame.count);
  return builder.finish().columns[0];
}

function keepResults(scope: Scope, results: Vector, asKey: boolean): Column {
  const { frame, shape } = results;
  const tight = tightened(frame.space.scratch, results, frame.count).shape;
  const sparse = shape.lane === Lane.F64 || (laneFor(tight) !== Lane.I128 && tight.max - tight.min > frame.count);
  const encode = shape.lane === Lane.View || (asKey && sparse && shape.lane !== Lane.I128);
  return encode ? encodeResults(scope, results) : copyResults(scope, results);
}

/** The parts of an expression that it may be a function of alone: its one column, and its one argument that varies. */
function pivotsOf(expr: Expr): Expr[] {
  const column = soleColumn(expr);
  const varying = argsOf(expr).filter((arg) => soleColumn(arg) !== 'none');
  const pivots: Expr[] = typeof column === 'object' ? [column] : [];
  // A CASE or COALESCE may never reach its argument, so that cannot be computed ahead.
  const strict = expr.kind === 'call' || expr.kind === 'cast' || expr.kind === 'compare' || expr.kind === 'in';
  return strict && varying.length === 1 && varying[0].kind !== 'column' ? [...pivots, varying[0]] : pivots;
}

/** The expression as a look-up, where that is possible and pays. */
export function compileLookup(scope: Scope, expr: Expr, asKey: boolean): Vector | undefined {
  if (!('args' in expr) || scope.expectedRows < ROWS_PER_ENTRY) return undefined;
  const wantsCodes = asKey && expr.type.id === 'FLOAT';
  for (const pivot of pivotsOf(expr)) {
    const input = scope.compile(pivot);
    const costly = isCostly(pivot.kind === 'column' ? expr : { ...expr, args: expr.args.map(withoutWork) });
    const domain = input.shape.dictionary || costly || wantsCodes ? smallDomain(scope, input) : undefined;
    const table =
      domain && tabulate(scope, expr, pivot, input, domain, (results) => keepResults(scope, results, asKey));
    if (!domain || !table) continue;
    const { frame } = scope;
    const codes = domainCodes(input, domain);
    const own = frame.buffers(table.shape);
    return new Vector(frame, table.shape, (out, count) => {
      out.validity = gatherInto(frame.kernels, table.shape.lane, table, codes.load().data, count, own);
      out.data = own.data;
    });
  }
  return undefined;
}

/** A stand-in of the same type, to ask about an operation apart from its arguments. */
function withoutWork(arg: Expr): Expr {
  return { kind: 'constant', type: arg.type, value: null };
}
