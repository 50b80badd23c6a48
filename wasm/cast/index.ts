export { castFromFloat, castLargeToFloat, castSmallToFloat } from './floats';
export { parseBooleans, parseExact, parseFloats } from './parse-number';
export { parseMoments } from './parse-time';
export { castFindLonger, printExact, printIntervals, printMoments, printPieces } from './print';
export { parseByFormats } from './parse-format';
export { printNumbers } from './print-number';
