export { chunkDecode } from './decode';
export { countRuns, encodeNarrow, encodeRuns } from './encode';
export { chunkFilter, chunkOverlaps, nextSelectedRows } from './filter';
export { sketchUnite, sketchValues } from './sketch';
