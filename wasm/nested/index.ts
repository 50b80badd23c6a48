export { packedBuild, packedLength, packedLocate, packedPosition, packedRead, packedSlice, packedSplit } from './lists';
