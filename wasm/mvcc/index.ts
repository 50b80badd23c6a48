export { visibleRows } from './visibility';
export { rowIds } from './ids';
