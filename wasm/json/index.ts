export { jsonItems, jsonKinds, jsonLengths } from './inspect';
export { jsonKeys } from './key';
export { jsonParse } from './parse';
export { jsonExtract } from './path';
export { jsonQuote, jsonUnquote } from './strings';
export { documentsNumbers, documentsProfile } from './numbers';
export { documentsCells, documentsLocate, documentsPresent, documentsRebuild } from './rebuild';
export { documentsScatter, documentsSplit, documentsSurvey } from './split';
