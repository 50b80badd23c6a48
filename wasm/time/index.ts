export { timeFirstDays, timeMonthsOfDays } from './calendar';
export { intervalAssemble, intervalField } from './interval';
