/// <reference types="vite/client" />

declare module '*?wasmlex' {
  const lexer: import('wasmlex/runtime').Lexer;
  export default lexer;
}

declare module '*?script' {
  const text: string;
  export default text;
}

declare module '#embedded-runtime' {
  const runtime: import('../../src/node/generated-module.js').EmbeddedRuntime;
  export default runtime;
}
