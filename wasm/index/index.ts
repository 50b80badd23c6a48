export { bitmapsBuild } from './bitmap';
export { treeInsert, treeRemove } from './change';
export { entriesMarkNulls, entriesStart } from './entry';
export { treeMatch, treeRange } from './search';
