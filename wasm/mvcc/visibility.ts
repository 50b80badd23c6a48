// A version map holds two u32 stamps per row, in two arrays: of its creation and of its deletion.

// @inline
function happened(stamps: usize, snapshot: v128, own: v128): v128 {
  const loaded = v128.load(stamps);
  return v128.or(i32x4.le_u(loaded, snapshot), i32x4.eq(loaded, own));
}

// @inline
function visibleFour(created: usize, deleted: usize, snapshot: v128, own: v128): v128 {
  return v128.andnot(happened(created, snapshot, own), happened(deleted, snapshot, own));
}

/** Sets the bit of each row that was created, and not deleted, by commits up to `snapshot` or by transaction `own`. */
export function visibleRows(created: usize, deleted: usize, snapshot: u32, own: u32, out: usize, count: u32): void {
  const snapshots = i32x4.splat(snapshot);
  const owns = i32x4.splat(own);
  for (const end = out + ((count + 7) >> 3); out < end; out++, created += 32, deleted += 32) {
    const low = visibleFour(created, deleted, snapshots, owns);
    store<u8>(out, i16x8.bitmask(i16x8.narrow_i32x4_s(low, visibleFour(created + 16, deleted + 16, snapshots, owns))));
  }
}
