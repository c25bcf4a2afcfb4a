// The same tokens by two ways of writing a rule. The way that reads better should not be much slower.

import { firstDifference, megabytesPerSecond, race } from '../../src/measure/race.js';
import { defineLexer, fallback, type Rules } from '../../src/spec/define.js';
import type { Spec } from '../../src/grammar/spec.js';
import { throughBatches } from '../harness/contest.js';
import { lexerOf } from '../harness/modules.js';
import type { Rows } from '../harness/table.js';
import { type Input, PUBLISHED } from '../inputs/published.js';
import type { Section } from './section.js';

const specOf = (tokens: Rules, modes: Record<string, Rules> = {}): Spec =>
  defineLexer({ tokens, modes });

const CODE = {
  name: /[A-Za-z_]\w*/,
  number: /\d+/,
  space: { match: /\s+/, skip: true },
  other: /[^]/,
} as const;
const KEYWORDS =
  'break case char const else for if int return sizeof static struct void while'.split(' ');

const TAGS = specOf({ tag: /<[^>]*>/, text: /[^<]+/ });
const COMMENTS = specOf({ comment: /\/\*[^]*?\*\//, ...CODE });

/** What is written, what it is compared with, the input, and the two specs. */
const PAIRS: readonly [string, string, Input, Spec, Spec][] = [
  [
    '`<` until `>`',
    '`/<[^>]*>/`',
    PUBLISHED.manual,
    specOf({ tag: { match: '<', until: '>' }, text: /[^<]+/ }),
    TAGS,
  ],
  [
    '`/*` until `*/`',
    'a lazy RegExp',
    PUBLISHED.sqlite,
    specOf({ comment: { match: '/*', until: '*/' }, ...CODE }),
    COMMENTS,
  ],
  [
    'a quote until the same quote',
    'a RegExp for each quote',
    PUBLISHED.countries,
    specOf({ string: { match: /(["'])/, until: /(["'])/ }, other: /[^"']+/ }),
    specOf({ string: /"[^"]*"|'[^']*'/, other: /[^"']+/ }),
  ],
  [
    'a fallback between tags',
    '`/[^<]+/`',
    PUBLISHED.manual,
    specOf({ tag: /<[^>]*>/, text: { match: fallback } }),
    TAGS,
  ],
  [
    'a fallback between numbers',
    '`/\\D+/`',
    PUBLISHED.gyp,
    specOf({ number: /\d+/, text: { match: fallback } }),
    specOf({ number: /\d+/, text: /\D+/ }),
  ],
  [
    'a comment by `more`',
    'a lazy RegExp',
    PUBLISHED.sqlite,
    specOf(
      { comment: { match: '/*', more: true, push: 'comment' }, ...CODE },
      {
        comment: {
          comment: [
            { match: '*/', pop: true },
            { match: /[^]/, more: true },
          ],
        },
      },
    ),
    COMMENTS,
  ],
  [
    'keywords as one RegExp',
    'a list of strings',
    PUBLISHED.sqlite,
    specOf({ keyword: new RegExp(`(?:${KEYWORDS.join('|')})\\b`), ...CODE }),
    specOf({ keyword: KEYWORDS, ...CODE }),
  ],
];

export const spellings: Section = async ({ effort }) => {
  const rows: Rows = {};
  for (const [name, other, input, ...specs] of PAIRS) {
    const bytes = input.read();
    const [written, plain] = await Promise.all(specs.map((spec) => lexerOf(spec)));
    const difference = firstDifference(plain.batches(bytes), written.batches(bytes));
    if (difference) throw new Error(`${name} gives other tokens than ${other}: ${difference}`);
    const times = await race(
      [written, plain].map((lexer) => throughBatches(lexer, bytes).timer),
      effort,
    );
    rows[name] = {
      'in place of': other,
      'MB/s': megabytesPerSecond(bytes.length, times[0]),
      'times the time': times[0] / times[1],
    };
  }
  return {
    pairs: {
      caption: 'Under `code`, through `batches`, on real files:',
      corner: 'written as',
      rows,
    },
  };
};
