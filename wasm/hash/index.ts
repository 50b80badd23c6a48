export { dictionaryEncode, dictionaryIndex, dictionaryTranslate } from './dictionary';
export { groupsAbsorb, groupsPartition, groupsScatter } from './group-partitions';
export { groupsClaim, groupsFindDirect, groupsFindHashed, groupsLookUp, groupsSeparate } from './groups';
export { joinExpand, joinListFlagged, joinMarkBuckets, joinMarkBuild, joinMarkProbe } from './join-pairs';
export {
  joinCutSpans,
  joinExpandSpans,
  joinLinkRungs,
  joinNoteBuckets,
  joinOpenSpans,
  joinOrdinals,
} from './join-ranges';
export {
  joinCountWords,
  joinFindDense,
  joinFindHashed,
  joinIndexHashed,
  joinListMembers,
  joinListRuns,
  joinMarkWords,
  joinPlaceWords,
  joinWordsAscend,
} from './join-table';
export { hashJoinField, packField, packIndexes, packJoinField, packWhole, partitionWords, unpackField } from './keys';
