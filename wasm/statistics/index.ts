export { foldAdd, foldFinish, foldMerge, foldUpdate } from './folds';
export { momentsFinish, momentsMerge, momentsUpdate, momentsUpdateOne } from './moments';
export { pairsFinish, pairsMerge, pairsUpdate, pairsUpdateOne } from './pairs';
export { digestValues, sketchFinish, sketchMerge, sketchUpdate, sketchUpdateOne } from './sketch';
