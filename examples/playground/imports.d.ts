/// <reference types="vite/client" />

declare module '*?wasmlex' {
  const lexer: import('wasmlex/runtime').Lexer;
  export default lexer;
}
