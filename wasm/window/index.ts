export { windowDropRepeats, windowLinkRepeats } from './distinct';
export {
  windowCombine,
  windowIndexMarks,
  windowMarksBefore,
  windowMarksBeforeOne,
  windowNeighbours,
  windowNth,
  windowRatios,
  windowStep,
  windowTiles,
} from './places';
export { windowSearch } from './range';
export { windowChain, windowCover, windowParents, windowStateAddresses } from './states';
export { windowCommonest, windowDistinctRanks, windowLastStays, windowNumberValues, windowStays } from './tally';
export { windowAddTotals, windowFrameSums } from './sums';
export { windowBuildWavelet, windowSelectRanks } from './wavelet';
