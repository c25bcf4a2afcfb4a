// acorn's `tokenizer`, which reads JavaScript without parsing it.

import { tokenizer, tokTypes } from 'acorn';
import type { Job, Loop } from '../harness/loop.js';

export function acornLoop({ input }: Job): Loop {
  return {
    pass() {
      const tokens = tokenizer(input, { ecmaVersion: 'latest', sourceType: 'module' });
      let sum = 0;
      for (let token; (token = tokens.getToken()).type !== tokTypes.eof;) sum += token.end;
      return sum;
    },
  };
}
