import { compare, type Expr } from '../../../expression/expr.js';
import { keyDomain, keySelectivity, type KeyStatistics } from '../../analysis/selectivity.js';
import type { JoinType, Plan } from '../../plan.js';
import { filtered, joined, MIRRORED_JOIN } from '../build.js';
import { CACHED_ROWS, COST, isDense, workOf } from './costs.js';
import {
  type Dependency,
  type Inequality,
  isSubset,
  type JoinGraph,
  type Key,
  keyBetween,
  type Operand,
  type Predicate,
  type Relation,
  type RelationSet,
} from './graph.js';

/** Some of a part's work. It shrinks when a join above filters the scan of one of the relations in `set`. */
interface Step {
  readonly set: RelationSet;
  readonly cost: number;
}

/** One way to join a set of relations. */
export interface Part {
  readonly set: RelationSet;
  readonly rows: number;
  readonly cost: number;
  readonly steps: readonly Step[];
  /** Its rows come in an order that the query asked for, which only a probe side keeps. */
  readonly sorted: boolean;
  readonly source: Relation | Pairing;
}

interface Pairing {
  readonly link: Link;
  readonly probe: Part;
  readonly build: Part;
  readonly type: JoinType;
}

/** What holds of a join between two parts, whichever is built. The part of a dependency is on the right. */
export interface Link {
  readonly left: Part;
  readonly right: Part;
  readonly dependency: Dependency | undefined;
  /** The keys that come from equality classes. */
  readonly equalities: readonly Key[];
  readonly keys: readonly Key[];
  readonly predicates: readonly Predicate[];
  /** Without keys: the share of all pairs that a search by inequalities leaves, or undefined if there is none. */
  readonly searched: number | undefined;
  /** Rows that come out of the join, and that are left after the predicates. */
  readonly matches: number;
  readonly rows: number;
}

/** Outweighs any true cost. */
const LOST_ORDER = 1e60;

export function leafPart(graph: JoinGraph, relation: Relation): Part {
  const { set, plan } = relation;
  const cost = workOf(plan, graph.estimator);
  const rows = Math.max(1, graph.estimator.rows(plan));
  return { set, rows, cost, steps: [{ set, cost }], sorted: set === 1n && isSorted(plan), source: relation };
}

function isSorted(plan: Plan): boolean {
  if (plan.kind === 'sort') return plan.limit === undefined;
  return (plan.kind === 'filter' || plan.kind === 'project') && isSorted(plan.input);
}

function dependencyOf({ source }: Part): Dependency | undefined {
  return 'plan' in source ? source.dependency : undefined;
}

function keyStatistics({ left, right }: Key): KeyStatistics {
  return { left: left.map((operand) => operand.statistics), right: right.map((operand) => operand.statistics) };
}

function searchedShare(inequalities: readonly (Inequality | undefined)[], left: Part, right: Part): number | undefined {
  let share: number | undefined;
  for (const each of inequalities) {
    if (each && keyBetween(each.sides, left.set, right.set)) share = (share ?? 1) * each.selectivity;
  }
  return share;
}

/** Undefined when the parts cannot be joined to each other. */
export function linkParts(graph: JoinGraph, first: Part, second: Part): Link | undefined {
  const [left, right] = dependencyOf(first) ? [second, first] : [first, second];
  const dependency = dependencyOf(right);
  if (dependencyOf(left) || (dependency && !isSubset(dependency.requires, left.set))) return undefined;
  const set = left.set | right.set;
  const predicates = graph.predicates.filter(
    ({ requires }) =>
      isSubset(requires, set) && !isSubset(requires, left.set) && (dependency || !isSubset(requires, right.set)),
  );
  const share = predicates.reduce((product, predicate) => product * predicate.selectivity, 1);
  if (dependency) {
    const matches = left.rows * dependency.fanOut;
    const rows = Math.max(1, matches * share);
    const { keys, inequalities } = dependency;
    const searched = keys.length === 0 ? searchedShare(inequalities, left, right) : undefined;
    return { left, right, dependency, equalities: [], keys, predicates, searched, matches, rows };
  }
  const equalities: Key[] = [];
  for (const { set: holders, members } of graph.classes) {
    if (!(holders & left.set && holders & right.set)) continue;
    const within = (part: Part): Operand[] => members.filter((member) => member.set & part.set);
    equalities.push({ left: within(left), right: within(right) });
  }
  const keys = [...equalities];
  let matches = left.rows * right.rows * keySelectivity(equalities.map(keyStatistics));
  const rows = Math.max(1, matches * share);
  for (const { sides, selectivity } of predicates) {
    const key = sides && keyBetween(sides, left.set, right.set);
    if (!key) continue;
    keys.push(key);
    matches *= selectivity;
  }
  const searched =
    keys.length === 0
      ? searchedShare(
          predicates.map((each) => each.inequality),
          left,
          right,
        )
      : undefined;
  matches *= searched ?? 1;
  return { left, right, dependency, equalities, keys, predicates, searched, matches, rows };
}

/** The least that a part costs as the build side of a join. */
export function builtCost({ cost, rows }: Part): number {
  return cost + rows * COST.denseBuild;
}

/** The cheaper way to make the join, or `best` if that is cheaper still. */
export function cheapestJoin(link: Link, best?: Part): Part {
  const type = link.dependency?.join.type ?? 'inner';
  const mirror = MIRRORED_JOIN[type];
  best = cheaperPair(link, type, false, best);
  return mirror ? cheaperPair(link, mirror, true, best) : best;
}

/** The relations on the probe side whose scans the build side's keys filter, and the share of rows that is left. */
function runtimeFilter(link: Link, type: JoinType, flipped: boolean): { targets: RelationSet; share: number } {
  let targets = 0n;
  if (type !== 'left' && type !== 'anti' && type !== 'single' && type !== 'mark') {
    for (const key of link.keys) {
      for (const operand of flipped ? key.right : key.left) if (operand.filterable) targets |= operand.set;
    }
  }
  if (targets === 0n) return { targets, share: 1 };
  if (!flipped) return { targets, share: Math.min(1, link.matches / link.left.rows) };
  if (!link.dependency) return { targets, share: Math.min(1, link.matches / link.right.rows) };
  const domain = Math.max(...link.keys.map((key) => keyDomain(keyStatistics(key))));
  return { targets, share: Math.min(1, link.left.rows / domain) };
}

/** The cost of a probe row in a join without keys. A search for whether there is a match ends at the first. */
function keylessProbe({ searched }: Link, type: JoinType, buildRows: number): number {
  if (searched === undefined) return buildRows * COST.pair;
  const pairs = type === 'semi' || type === 'anti' || type === 'mark' ? 1 : buildRows * searched;
  return Math.log2(buildRows + 1) * COST.halving + pairs * COST.pair;
}

/** Most pairings lose, so the cost is found before anything is made. */
function cheaperPair(link: Link, type: JoinType, flipped: boolean, best: Part | undefined): Part {
  const { keys, dependency } = link;
  const probe = flipped ? link.right : link.left;
  const build = flipped ? link.left : link.right;
  const output = link.matches * COST.output;
  if (best && builtCost(build) + output >= best.cost) return best;
  const { targets, share } = runtimeFilter(link, type, flipped);
  const buildKeys = keys.map((key) => (flipped ? key.left : key.right)[0].statistics);
  const dense = isDense(buildKeys, build.rows);
  const lookUp = dense || build.rows < CACHED_ROWS ? COST.quickProbe : COST.slowProbe;
  const probing = probe.rows * share * (keys.length === 0 ? keylessProbe(link, type, build.rows) : lookUp) + output;
  const indexing = dense ? COST.denseBuild : COST.hashedBuild;
  const building = build.rows * (link.searched === undefined ? indexing : COST.sortedBuild);
  let cost = build.cost + building + probing + (build.sorted ? LOST_ORDER : 0);
  for (const step of probe.steps) cost += step.set & targets ? step.cost * share : step.cost;
  if (best && cost >= best.cost) return best;
  const source = { link, probe, build, type };
  // Joins above do not filter the built side of a dependency, unless they happen to have its key.
  const reachable = !dependency || flipped;
  const steps = stepsOf(source, targets, share, reachable);
  const set = probe.set | build.set;
  steps.push({ set: reachable ? build.set : 0n, cost: building }, { set, cost: probing });
  return { set, rows: link.rows, cost, steps, sorted: probe.sorted, source };
}

/** The steps of both sides, where the build side leaves `share` of the rows of the `targets`. */
function stepsOf({ probe, build }: Pairing, targets: RelationSet, share: number, reachable: boolean): Step[] {
  const steps: Step[] = [];
  // Filtering the build side shrinks, in turn, whatever its keys filter.
  for (const step of probe.steps) {
    steps.push(step.set & targets ? { set: step.set | build.set, cost: step.cost * share } : step);
  }
  for (const step of build.steps) steps.push(reachable ? step : { set: 0n, cost: step.cost });
  if (build.sorted) steps.push({ set: 0n, cost: LOST_ORDER });
  return steps;
}

/** The plan that a part stands for. */
export function assemble({ source }: Part): Plan {
  if ('plan' in source) return source.plan;
  const { link, type } = source;
  const [probe, build] = [assemble(source.probe), assemble(source.build)];
  const predicates = link.predicates.map(({ expr }) => expr);
  if (link.dependency) {
    const { conditions, join } = link.dependency;
    return filtered({ ...joined(type, probe, build, conditions, join.mark), estimate: link.matches }, predicates);
  }
  const equalities = link.equalities.map(({ left, right }) =>
    compare('=', representative(left), representative(right)),
  );
  return { ...joined(type, probe, build, [...equalities, ...predicates]), estimate: link.rows };
}

/** Of equal columns, that of the largest table: it most likely streams, and needs no look-up in a build side. */
function representative(operands: readonly Operand[]): Expr {
  return operands.reduce((a, b) => (b.statistics.population > a.statistics.population ? b : a)).expr;
}
