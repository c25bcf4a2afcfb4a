// The POSIX shell. It shows here-documents (`remember`, `pushAfter` and `recall`), modes that are put
// together from sets of rules, and comments that are kept as `trivia`.
//
// A word such as `a"$b"c` is several tokens with nothing between them. Text in backquotes is one
// token, since a shell has to unescape it before it can read it. Two rare things are misread: a
// here-document's delimiter that is quoted only in part, as in `<<E"O"F`, and a line break within
// `$( )` while a here-document from outside it is waiting.

import { defineLexer, fallback, type Rules, startOfInput } from 'wasmlex';

const expansions = {
  variable: /\$(?:[A-Za-z_]\w*|[\d@*#?$!-])/,
  arithmeticStart: { match: '$((', push: 'arithmetic' },
  commandStart: { match: '$(', push: 'substitution' },
  backquoted: /`(?:[^`\\]|\\[^])*`/,
} as const satisfies Rules;

const unquoted = {
  singleQuoted: /'[^']*'/,
  quoteStart: { match: '"', push: 'quoted' },
  parameterStart: { match: '${', push: 'parameter' },
  ...expansions,
} as const satisfies Rules;

/** In double quotes and here-documents, where a single quote is only text. */
const quoted = {
  escape: /\\[^]/,
  parameterStart: [
    { match: /\$\{(?=\w+[#%])/, push: 'parameter' }, // but in a pattern it quotes again
    { match: '${', push: 'quotedParameter' },
  ],
  ...expansions,
  text: { match: fallback },
} as const satisfies Rules;

/** The tokens that a command may follow. Only there is a reserved word a keyword. */
const after = [startOfInput, 'newline', 'operator', 'keyword', 'commandStart', 'hereEnd'] as const;
const keyword = (words: string): RegExp => new RegExp(String.raw`(?:${words})(?![^\s;&|()<>])`);

/** The body begins on the next line. If the delimiter is quoted, nothing in the body is expanded. */
const hereDocument = { remember: true, pushAfter: 'newline' } as const;
const opener = (operator: string, delimiter: RegExp): RegExp =>
  new RegExp(String.raw`${operator}[ \t]*${delimiter.source}`);
const bare = /([^\s;&|()<>'"\\]+)/;
const escaped = /\\([^\s;&|()<>'"\\]+)/;
const inQuotes = /(['"])(?<tag>[^\s'"][^\n'"]*)\1/;

const commands = [
  {
    blank: { match: /[ \t]+|\\\n/, skip: true },
    newline: '\n',
    comment: [
      { match: /(?<![^ \t\n;&|(])#[^\n]*/, trivia: true },
      { match: /#[^\n]*/, trivia: true, after: ['operator'] },
    ],
    keyword: [
      // A pattern of `case` ends in a bracket that was never opened, so it needs a mode of its own.
      { match: /case(?=[ \t])/, after, push: 'case' },
      { match: keyword('if|then|elif|else|fi|for|while|until|do|done|[{}!]'), after },
    ],
    hereStart: [
      {
        match: [opener('<<-', inQuotes), opener('<<-', escaped)],
        push: 'tabbedLiteral',
        ...hereDocument,
      },
      { match: opener('<<-', bare), push: 'tabbedDocument', ...hereDocument },
      { match: [opener('<<', inQuotes), opener('<<', escaped)], push: 'literal', ...hereDocument },
      { match: opener('<<', bare), push: 'document', ...hereDocument },
    ],
    redirection: /\d*(?:>>|<&|>&|<>|>\||<(?!<)|>)/,
    operator: ['&&', '||', ';;', ';', '&', '|', { match: '(', push: 'subshell' }],
  },
  unquoted,
  { word: [/(?:[^ \t\n;&|()<>$`'"\\]|\\[^])+/, '$'] },
] as const satisfies Rules[];

/** The group stands for the delimiter. After `<<-`, tabs may come before it. */
const ending = (match: RegExp) =>
  ({ hereEnd: { match, recall: true, notAfter: ['escape'], pop: true } }) as const;
const atMargin = ending(/(?<=\n)(\w+)(?![^\n])\n?/);
const afterTabs = ending(/(?<=\n)\t*(\w+)(?![^\n])\n?/);

const arithmetic = [{ bracket: { match: '(', push: 'brackets' } }, quoted] as const;
const parameterEnd = { match: '}', pop: true } as const;
const text = { match: fallback } as const;

export default defineLexer({
  matching: 'first',
  tokens: commands,
  modes: {
    subshell: [{ operator: { match: ')', pop: true } }, ...commands],
    substitution: [{ commandEnd: { match: ')', pop: true } }, ...commands],
    case: [{ operator: ')', keyword: { match: keyword('esac'), after, pop: true } }, ...commands],
    quoted: [{ quoteEnd: { match: '"', pop: true } }, quoted],
    parameter: [{ parameterEnd, escape: quoted.escape, text }, unquoted],
    quotedParameter: [{ parameterEnd, quoteStart: unquoted.quoteStart }, quoted],
    arithmetic: [{ arithmeticEnd: { match: '))', pop: true } }, ...arithmetic],
    brackets: [{ bracket: { match: ')', pop: true } }, ...arithmetic],
    document: [atMargin, quoted],
    tabbedDocument: [afterTabs, quoted],
    literal: [atMargin, { text }],
    tabbedLiteral: [afterTabs, { text }],
  },
});
