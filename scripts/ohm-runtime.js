// What the bundles get for `ohm-js`: the parts that run a compiled grammar and its semantics. The whole of it would build
// its own grammar at every start. The package exports no such entry, hence the paths.
export { makeRecipe } from '../node_modules/ohm-js/src/main-kernel.js';
import '../node_modules/ohm-js/src/semanticsDeferredInit.js';
