export { bagAppend, bagAppendBytes, bagMerge, bagViews } from './bag';
export { choiceBits, choiceMerge, choiceUpdate } from './choice';
export { deviationNarrow, deviationProbe, deviationStart } from './deviation';
export { bagEntropies, bagModes } from './mode';
export { bagQuantiles, quantileRanks, quantilesBetween } from './quantile';
