export {
  packedBuild,
  packedElements,
  packedLength,
  packedLocate,
  packedPosition,
  packedRead,
  packedRegroup,
  packedSeries,
  packedSlice,
  packedSplit,
} from './lists';
export { packedUnnest } from './unnest';
export { packedCount, packedExtreme, packedJoin, packedSum } from './reduce';
export { packedReshape } from './reshape';
