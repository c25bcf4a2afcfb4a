import { defineLexer, literals } from 'wasmlex';

const code = {
  space: { match: /\s+/, skip: true },
  first: /^If/,
  ...literals(['if', 'else', '.', '*']),
  name: /\p{L}+/u,
  number: /\d+/,
  open: { match: /[({]/, push: 'inner' },
  close: { match: /[)}]/, pop: true },
} as const;

export default defineLexer({
  tokens: { ...code, divide: '/' },
  modes: { inner: { ...code, regex: /\/[^/\n]+\// } },
});
