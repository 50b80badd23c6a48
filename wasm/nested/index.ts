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
