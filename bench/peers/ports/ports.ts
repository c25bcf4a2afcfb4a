// The examples whose re2c source is a port (see port.ts), and not generated from their rules alone.

import go from '../../../examples/go.js';
import html from '../../../examples/html.js';
import javascript from '../../../examples/javascript.js';
import python from '../../../examples/python.js';
import rust from '../../../examples/rust.js';
import type { Grammar } from '../../../src/grammar/grammar.js';
import type { Spec } from '../../../src/grammar/spec.js';
import { goPort } from './go.js';
import { htmlPort } from './html.js';
import { javascriptPort } from './javascript.js';
import { pythonPort } from './python.js';
import { rustPort } from './rust.js';

export const PORTS = new Map<Spec, (grammar: Grammar) => string>([
  [go, goPort],
  [html, htmlPort],
  [javascript, javascriptPort],
  [python, pythonPort],
  [rust, rustPort],
]);
