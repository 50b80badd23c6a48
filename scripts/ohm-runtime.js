// What the bundles get for `ohm-js`: the part that runs a compiled grammar. The whole of it would build its own grammar
// and semantics at every start. The package exports no such entry, hence the path.
export { makeRecipe } from '../node_modules/ohm-js/src/main-kernel.js';
