export { dictionaryEncode, dictionaryIndex } from './dictionary';
export { groupsClaim, groupsFindDirect, groupsFindHashed } from './groups';
export { joinExpand, joinListFlagged, joinMarkBuckets, joinMarkBuild, joinMarkProbe } from './join-pairs';
export {
  joinBucketsAreRows,
  joinFindDense,
  joinFindHashed,
  joinIndexDense,
  joinIndexHashed,
  joinListMembers,
} from './join-table';
export { copyKeys, hashJoinField, packField, packIndexes, packJoinField, packWhole, unpackField } from './keys';
