export {
  packedBuild,
  packedLength,
  packedLocate,
  packedPosition,
  packedRead,
  packedSeries,
  packedSlice,
  packedSplit,
} from './lists';
export { packedUnnest } from './unnest';
