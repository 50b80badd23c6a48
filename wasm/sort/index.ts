export { sortIsKeyEnd, sortNextPosition, sortSkipCommon } from './fields';
export { sortFindLeaders, sortUniteLeaders } from './leaders';
export {
  sortCountBuckets,
  sortFillBuckets,
  sortPlaceBuckets,
  sortPlanBuckets,
  sortStartEntries,
  sortSummarize,
} from './partition';
export { sortFinish, sortTakeRows } from './radix';
export { sortIsIdentity, sortMarkChanges, sortRanks } from './runs';
