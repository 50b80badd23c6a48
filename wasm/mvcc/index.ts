export { visibleRows } from './visibility';
