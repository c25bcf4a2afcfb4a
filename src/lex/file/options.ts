import type { Encoding } from '../../pattern/code-set.js';
import type { SourceReader } from './source.js';

/** What `%option` lines say about the meaning of patterns and actions. */
export interface Options {
  readonly encoding: Encoding;
  readonly caseless: boolean;
  /** As in AT&T lex, `ab{3}` repeats `ab`, and definitions expand without parentheses. */
  readonly lexCompat: boolean;
  /** As in POSIX, `ab{3}` repeats `ab`. */
  readonly posixCompat: boolean;
  /** What stands for `yy` in the other names of `yytext` and the like. */
  readonly prefix: string;
}

export const DEFAULT_OPTIONS: Options = {
  encoding: 'bytes',
  caseless: false,
  lexCompat: false,
  posixCompat: false,
  prefix: 'yy',
};

const HONOURED = new Map<string, (on: boolean, value: string) => Partial<Options>>([
  ['unicode', (on) => ({ encoding: on ? 'utf8' : 'bytes' })],
  ['caseless', (on) => ({ caseless: on })],
  ['case-insensitive', (on) => ({ caseless: on })],
  ['caseful', (on) => ({ caseless: !on })],
  ['case-sensitive', (on) => ({ caseless: !on })],
  ['lex-compat', (on) => ({ lexCompat: on })],
  ['posix-compat', (on) => ({ posixCompat: on })],
  ['prefix', (_, value) => ({ prefix: value })],
]);

/**
 * The options that are ignored, as they concern only the C that flex writes. So are all `yy…` but
 * `yyterminate`, which flex 2.6.4 lacks.
 */
const PASSED_OVER = new Set(
  `7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch
  bison-bridge bison-locations c++ debug default ecs extra-type fast full header header-file input
  interactive line main meta-ecs never-interactive outfile perf-report pointer read reentrant
  reject stack stdinit stdout tables-file tables-verify unistd unput verbose warn`.split(/\s+/),
);

/** Reads what follows `%option` on its line. Each `no` before a name reverses it. */
export function readOptions(reader: SourceReader, options: Options): Options {
  for (;;) {
    reader.eat(/[ \t]+/y);
    if (reader.skipBlock('/*', '*/')) continue;
    const start = reader.offset;
    const match = reader.eat(/((?:no)*)([\w+-]+)(?:[ \t]*=[ \t]*(?:"([^"\n]*)"|(\S+)))?/iy);
    if (!match) return options;
    const name = match[2].toLowerCase();
    const negations = match[1].length / 'no'.length;
    options = {
      ...options,
      ...HONOURED.get(name)?.(negations % 2 === 0, match[3] ?? match[4] ?? 'yy'),
    };
    if (!HONOURED.has(name) && !PASSED_OVER.has(name) && !/^yy(?!terminate)/.test(name)) {
      const message = `The option ${match[1]}${match[2]} is unknown, and has no effect.`;
      reader.source.warn(start, 'lex-unknown-option', message);
    }
  }
}
