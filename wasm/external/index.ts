export { externalFloats, externalIntegers } from './numbers';
export { externalInvalidText, externalValidUtf8 } from './utf8';
export { externalLocateViews, externalLongestView, externalViewsFromOffsets } from './strings';
