export { bitsAnd, bitsAndNot, bitsCopy, bitsCount, bitsFill, bitsNot, bitsOr, bitsToRows } from './bits';
export { changeLane, measureRange } from './lanes';
export { blend, gather, loadFields, offsetRows, repeat, scatter, sequence32, sequence64, zeroNulls } from './move';
export { keepViews, viewsFromOffsets, viewsToOffsets, viewsTotalLength } from './view';
