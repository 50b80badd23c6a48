/** The browser build turns such an import into a module's code as text, bundled with all that the module imports. */
declare module '*?text' {
  const code: string;
  export default code;
}
