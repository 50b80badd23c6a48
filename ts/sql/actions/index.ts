import type { Tokens } from '../tokens.js';
import type { Actions } from './action.js';
import { callActions, keywordCallActions } from './calls.js';
import { columnActions, constraintActions } from './columns.js';
import { commonActions } from './common.js';
import { copyActions } from './copy.js';
import { jsonActions } from './json.js';
import { operatorActions } from './operators.js';
import { optionActions } from './options.js';
import { compoundActions, literalActions, starActions } from './primaries.js';
import { queryActions, selectActions } from './queries.js';
import { alterActions, createActions, dropActions } from './schema.js';
import { inspectionActions, settingActions, transactionActions } from './session.js';
import { tableActions } from './tables.js';
import { typeActions } from './types.js';
import { windowActions } from './windows.js';
import { changeActions, insertActions } from './writes.js';

const SUBJECTS = [
  [commonActions, literalActions, operatorActions, compoundActions, starActions, typeActions],
  [callActions, keywordCallActions, jsonActions, windowActions],
  [queryActions, selectActions, tableActions],
  [insertActions, changeActions, copyActions],
  [createActions, alterActions, dropActions, columnActions, constraintActions, optionActions],
  [transactionActions, settingActions, inspectionActions],
].flat();

/** The action of each rule that has one, reading from `tokens`. */
export function allActions(tokens: Tokens): Actions {
  return Object.assign({}, ...SUBJECTS.map((actions) => actions(tokens)));
}
