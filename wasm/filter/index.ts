export { compareValues } from './compare';
export { keepRange, markMembers } from './narrow';
export { canonicalFloats, floatsToOrdinals, intervalLengths, ordinalsToFloats } from './order';
