import type { FrameBound, SortKey, WindowFrame } from '../plan.js';

/** Whether a frame is the whole partition. Without keys, every row is a peer of every other. */
export function coversPartition({ unit, start, end, exclude }: WindowFrame, order: readonly SortKey[]): boolean {
  const reaches = ({ kind }: FrameBound): boolean =>
    kind.startsWith('unbounded') || (kind === 'currentRow' && unit !== 'rows' && order.length === 0);
  return exclude === 'none' && reaches(start) && reaches(end);
}
