export { compareValues } from './compare';
export { keepMembers, keepRange, markMembers } from './narrow';
export { canonicalFloats, floatsToOrdinals, intervalLengths, ordinalsToFloats } from './order';
