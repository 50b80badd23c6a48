export { csvTidy } from './cells';
export { csvProfile } from './profile';
export { csvRewrite } from './rewrite';
export { csvSplit } from './split';
export { csvUnescapeFormulas } from './formulas';
