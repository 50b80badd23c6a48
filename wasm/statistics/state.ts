// @inline
export function stateAt(states: usize, offset: usize, i: u32): usize {
  return load<usize>(states + (i << 2)) + offset;
}

// @inline
export function addAt(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

// @inline
export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The mean of a batch, exact when its values are all the same. */
export function batchMean(values: usize, count: u32): f64 {
  const first = v128.load64_splat(values);
  let even = f64x2.splat(0);
  let odd = even;
  let i: u32 = 0;
  for (; i + 4 <= count; i += 4) {
    even = f64x2.add(even, f64x2.sub(v128.load(values + (i << 3)), first));
    odd = f64x2.add(odd, f64x2.sub(v128.load(values + (i << 3), 16), first));
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (; i < count; i++) sum += load<f64>(values + (i << 3)) - load<f64>(values);
  return load<f64>(values) + sum / count;
}

/** The distances of values `i` and `i + 1` from `centre`; zero for one past the end. */
// @inline
export function distancesAt(values: usize, i: u32, count: u32, centre: f64): v128 {
  const pair = f64x2.sub(v128.load(values + (i << 3)), f64x2.splat(centre));
  return i + 1 < count ? pair : f64x2.replace_lane(pair, 1, 0);
}
