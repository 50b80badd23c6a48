/** The module that worker threads run. A bundle must put it beside the file that holds this line. */
export const THREAD_ENTRY = new URL('./thread-main.js', import.meta.url);
