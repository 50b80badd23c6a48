export { regexCount, regexExtract, regexList, regexReplace, regexTest } from './rows';
