import { internalError } from '../../../core/errors.js';
import type { JoinGraph, RelationSet } from './graph.js';
import { builtCost, cheapestJoin, leafPart, type Link, linkParts, type Part } from './parts.js';

/** Past either of these, trying every order would take longer than most queries run. */
const EXHAUSTIVE_RELATIONS = 12;
const EXHAUSTIVE_PAIRS = 1500;

export function bestOrder(graph: JoinGraph): Part {
  const leaves = graph.relations.map((relation) => leafPart(graph, relation));
  const neighbours = neighboursOf(graph);
  const pairs = leaves.length <= EXHAUSTIVE_RELATIONS ? connectedPairs(neighbours.map(Number)) : undefined;
  return searchGreedily(graph, pairs ? searchExhaustively(graph, leaves, pairs) : leaves, neighbours);
}

/** For each relation, those that share a condition with it. */
function neighboursOf({ relations, classes, predicates }: JoinGraph): RelationSet[] {
  const edges = [
    ...classes.map(({ set }) => set),
    ...predicates.map(({ reads }) => reads),
    ...relations.flatMap(({ set, dependency }) => (dependency ? [set | dependency.requires] : [])),
  ];
  return relations.map(({ set }) => edges.reduce((all, edge) => (edge & set ? all | edge : all), 0n));
}

/** Every split of a connected set into two connected sets, smaller sets first; undefined if there are too many. */
function connectedPairs(neighbours: readonly number[]): (readonly [number, number])[] | undefined {
  const size = 1 << neighbours.length;
  const connected = new Uint8Array(size);
  const pairs: (readonly [number, number])[] = [];
  for (let set = 1; set < size; set++) {
    const lowest = set & -set;
    const rest = set ^ lowest;
    for (let left = set; left && !connected[set]; left &= left - 1) {
      const member = left & -left;
      const others = set ^ member;
      if (others === 0 || (connected[others] && neighbours[31 - Math.clz32(member)] & others)) connected[set] = 1;
    }
    if (!connected[set]) continue;
    for (let part = rest; part; part = (part - 1) & rest) {
      if (connected[part] && connected[set ^ part]) pairs.push([set ^ part, part]);
    }
    if (pairs.length > EXHAUSTIVE_PAIRS) return undefined;
  }
  return pairs;
}

/** Dynamic programming over bushy trees. Gives one part, or several when only cross products can join them. */
function searchExhaustively(
  graph: JoinGraph,
  leaves: readonly Part[],
  pairs: readonly (readonly [number, number])[],
): Part[] {
  const best = new Map(leaves.map((leaf, index) => [1 << index, leaf]));
  for (const [first, second] of pairs) {
    const left = best.get(first);
    const right = best.get(second);
    const rival = best.get(first | second);
    // One of the two is built, and keeps all its cost.
    if (!left || !right || (rival && Math.min(builtCost(left), builtCost(right)) >= rival.cost)) continue;
    const link = linkParts(graph, left, right);
    if (link) best.set(first | second, cheapestJoin(link, rival));
  }
  const parts: Part[] = [];
  let covered = 0;
  // A set's number exceeds those of its subsets.
  for (const [set, part] of [...best].sort(([a], [b]) => b - a)) {
    if (set & covered) continue;
    covered |= set;
    parts.push(part);
  }
  return parts;
}

/** Joins the two neighbours with the smallest result, again and again. Cross products come last. */
function searchGreedily(graph: JoinGraph, parts: readonly Part[], neighbours: readonly RelationSet[]): Part {
  const reach = new Map<Part, RelationSet>();
  let links: Link[] = [];
  const add = (part: Part, adjacent: RelationSet): void => {
    for (const other of reach.keys()) {
      const link = other.set & adjacent ? linkParts(graph, other, part) : undefined;
      if (link) links.push(link);
    }
    reach.set(part, adjacent);
  };
  for (const part of parts) {
    add(
      part,
      graph.relations.reduce((all, { set }, index) => (set & part.set ? all | neighbours[index] : all), 0n),
    );
  }
  while (reach.size > 1) {
    const link = links.length > 0 ? links.reduce((a, b) => (effort(b) < effort(a) ? b : a)) : crossLink(graph, reach);
    const adjacent = (reach.get(link.left) ?? 0n) | (reach.get(link.right) ?? 0n);
    reach.delete(link.left);
    reach.delete(link.right);
    links = links.filter(({ left, right }) => reach.has(left) && reach.has(right));
    add(cheapestJoin(link), adjacent);
  }
  return [...reach.keys()][0];
}

function effort({ matches, keys, searched, left, right }: Link): number {
  return keys.length > 0 || searched !== undefined ? matches : left.rows * right.rows;
}

function crossLink(graph: JoinGraph, parts: ReadonlyMap<Part, unknown>): Link {
  const bySize = [...parts.keys()].sort((a, b) => a.rows - b.rows);
  for (let second = 1; second < bySize.length; second++) {
    for (let first = 0; first < second; first++) {
      const link = linkParts(graph, bySize[second], bySize[first]);
      if (link) return link;
    }
  }
  throw internalError('no two parts of a join can be joined');
}
