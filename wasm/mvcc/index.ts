export { visibleRows } from './visibility';
export { idsToFloats, rowIds } from './ids';
