/** The part at `offset` of the i-th state in a vector of state addresses. */
// @inline
export function stateAt(states: usize, offset: usize, i: u32): usize {
  return load<usize>(states + (i << 2)) + offset;
}
