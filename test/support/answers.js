/** Sums of floats depend on the order of their terms, so engines agree only this far. */
const RELATIVE_TOLERANCE = 1e-9;

export function closeNumbers(a, b, absoluteTolerance = 0) {
  if (a === b || Object.is(a, b)) return true;
  const gap = Math.abs(a - b);
  return gap < Infinity && gap <= absoluteTolerance + RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}

/** Engines differ in whether they hand over a number, a bigint or a Date. */
function samePlainValue(a, b) {
  if (a === null || b === null || typeof a === 'string' || typeof b === 'string') return a === b;
  const [x, y] = [Number(a), Number(b)];
  return Number.isSafeInteger(x) && Number.isSafeInteger(y) ? x === y : closeNumbers(x, y);
}

/** Words for the first difference between two lists of rows; undefined when there is none. */
export function describeDifference(actual, expected, sameCell = samePlainValue) {
  const sameRow = (a, b) => a?.length === b?.length && a.every((cell, column) => sameCell(cell, b[column], column));
  const show = (row) => row?.map((cell) => cell ?? 'NULL').join(' | ') ?? 'no row';
  const counts = actual.length === expected.length ? '' : `${actual.length} rows in place of ${expected.length}; `;
  for (let row = 0; row < Math.max(actual.length, expected.length); row++) {
    if (sameRow(actual[row], expected[row])) continue;
    return `${counts}row ${row + 1} is [${show(actual[row])}], expected [${show(expected[row])}]`;
  }
  return undefined;
}
