export { timeFirstDays, timeMonthsOfDays } from './calendar';
export { intervalAge, intervalAssemble, intervalField } from './interval';
