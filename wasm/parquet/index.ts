export { parquetDeltas } from './delta';
export { parquetHybrid, parquetIsRunOf, parquetLevelsToBits, parquetSpread, parquetUnpack } from './levels';
export {
  parquetJoinPrefixes,
  parquetPlainViews,
  parquetPrefixedLength,
  parquetViewsFromLengths,
  parquetViewsOfLength,
} from './strings';
export { parquetDecimals, parquetInt96, parquetIntervals, parquetJoinStreams, parquetUuids } from './values';
