// Small inputs with their right tokens, for `split`, delimiters, waiting pushes, trivia, `unclosed`,
// `tabWidth` and lists of rule sets.

import { endOfInput, fallback, literals } from '../src/spec/define.js';
import type { Case } from './cases.js';
import { lines } from './declared-cases.js';
import type { LooseDefinition } from './support/grammar-of.js';

const space = { match: / +/, skip: true };
const name = /[a-z]+/;
const NEWLINE: [string, string] = ['newline', '\n'];
const INDENT: [string, string] = ['indent', ''];
const DEDENT: [string, string] = ['dedent', ''];

// prettier-ignore
export const shell: LooseDefinition = {
  tokens: { space, name, newline: '\n', pipe: '|', opener: { match: /<<([A-ZÀ-Ü]+)/, push: 'body', remember: true, pushAfter: 'newline' } },
  modes: { body: { closer: { match: /^(\w+)$\n?/m, recall: true, pop: true }, variable: /\$[a-z]+/, text: { match: fallback } } },
};

// prettier-ignore
export const elements: LooseDefinition = {
  tokens: {
    open: { match: /<(\w*)>/, push: 'main', remember: true }, close: { match: /<\/(\w*)>/i, recall: true, pop: true },
    bracket: [{ match: '(', push: 'main' }, { match: ')', pop: true }], stray: /<\/\w*>/,
  },
};

// prettier-ignore
export const ruleCases: Case[] = [
  { name: 'groups become tokens, as JavaScript divides them', from: 'logos#210', spec: { tokens: { setting: { match: /(\w+) *= *(.*)\n/, split: ['key', 'value'], skip: true } } },
    input: 'size =  10 px\nnone=\n', tokens: [['key', 'size'], ['value', '10 px'], ['key', 'none'], ['value', '']] },
  { name: 'the text between groups has the type of the rule', spec: { tokens: { quote: { match: /(["'])(.*?)\1/, split: [null, 'content'] } } },
    input: `"a'b"''`, tokens: [['quote', '"'], ['content', "a'b"], ['quote', '"'], ['quote', "'"], ['content', ''], ['quote', "'"]] },
  { name: 'a group that takes no part gives no token', spec: { tokens: { space, number: { match: /(\d+)(?:\.(\d+))?([a-z]+)?/, split: ['whole', 'fraction', 'unit'], skip: true } } },
    input: '1.5em 20 3px', tokens: [['whole', '1'], ['fraction', '5'], ['unit', 'em'], ['whole', '20'], ['whole', '3'], ['unit', 'px']] },
  { name: 'an empty token ends a statement before a brace', from: 'tree-sitter-javascript#52', spec: { tokens: { close: { match: /()\}/, split: ['stop'], after: ['name'] }, name, brace: ['{', '}'] } },
    input: '{{a}}', tokens: [['brace', '{'], ['brace', '{'], ['name', 'a'], ['stop', ''], ['close', '}'], ['brace', '}']] },
  { name: 'groups are divided for the longest match, and a greedy one ends at the last comma', spec: { tokens: { x: { match: /(a|ab)(c|bcd)?;?/, split: ['first', 'second'] }, y: { match: /<(.*),(.*)>/, split: ['first', 'second'], skip: true } } },
    input: 'abc;<a,b,c>', tokens: [['first', 'ab'], ['second', 'c'], ['x', ';'], ['first', 'a,b'], ['second', 'c']] },
  { name: 'groups tell apart characters that the match as a whole does not', spec: { tokens: { line: { match: /(\p{Lu}*)(é*)([^\n]+)/u, split: ['capitals', 'accents', 'rest'] } } },
    input: 'ÉЖééü🦊é', tokens: [['capitals', 'ÉЖ'], ['accents', 'éé'], ['rest', 'ü🦊é']] },
  { name: 'text after the match decides which group takes part', spec: { tokens: { word: { match: /(\w+)(?= *\()|(\w+)/, split: ['call', 'name'] }, sign: /[ (]/ } },
    input: 'f (a b', tokens: [['call', 'f'], ['sign', ' '], ['sign', '('], ['name', 'a'], ['sign', ' '], ['name', 'b']] },
  { name: 'text kept by `more` joins the first stretch, and the mode changes after the last piece',
    spec: { tokens: { dash: { match: '-', more: true }, call: { match: /([a-z]+)\(/, split: ['name'], push: 'inside' } }, modes: { inside: { close: { match: /\)(;?)/, split: ['stop'], pop: true } } } },
    input: '--f()g()', tokens: [['call', '--'], ['name', 'f'], ['call', '('], ['close', ')'], ['stop', ''], ['name', 'g'], ['call', '('], ['close', ')'], ['stop', '']] },
  { name: 'a group is the previous token, and a stretch of trivia is not', spec: { tokens: { label: { match: /([a-z]+):/, split: ['name'], trivia: true }, own: { match: /\d/, after: ['name'] }, digit: /\d/ } },
    input: 'a:12', tokens: [['name', 'a'], ['label', ':'], ['own', '1'], ['digit', '2']] },
  { name: 'a group inside a match is measured', spec: { ...lines, tokens: { blank: lines.tokens.blank, name, block: { match: /:(\n) *([a-z]+)/, split: ['newline', 'name'], skip: true } } },
    input: 'a:\n  b:\nc', tokens: [['name', 'a'], NEWLINE, INDENT, ['name', 'b'], NEWLINE, DEDENT, ['name', 'c']] },

  { name: 'a here-document begins on the line after its opener', from: 'tree-sitter-perl#56', spec: shell,
    input: 'cat <<A | wc\nAB $v\nA\nls', tokens: [['name', 'cat'], ['opener', '<<A'], ['pipe', '|'], ['name', 'wc'], NEWLINE, ['text', 'AB '], ['variable', '$v'], ['text', '\n'], ['closer', 'A\n'], ['name', 'ls']] },
  { name: 'two here-documents on a line are read in order', from: 'elixir#1699', spec: shell,
    input: '<<A <<B\nB\nA\nA\nB', tokens: [['opener', '<<A'], ['opener', '<<B'], NEWLINE, ['text', 'B\n'], ['closer', 'A\n'], ['text', 'A\n'], ['closer', 'B']] },
  { name: 'a delimiter may have 255 bytes, and any characters', spec: shell,
    input: `<<${'É'.repeat(128)}\n<<A${'É'.repeat(127)}\nA${'Ü'.repeat(127)}\nA${'É'.repeat(127)}`,
    tokens: [['error', `<<${'É'.repeat(128)}`], NEWLINE, ['opener', `<<A${'É'.repeat(127)}`], NEWLINE, ['text', `A${'Ü'.repeat(127)}\n`], ['closer', `A${'É'.repeat(127)}`]] },
  { name: '64 pushes may wait', spec: shell,
    input: `${'<<A'.repeat(64)}<<B\n${'A\n'.repeat(64)}a`, tokens: [...Array(64).fill(['opener', '<<A']), ['error', '<<B'], NEWLINE, ...Array(64).fill(['closer', 'A\n']), ['name', 'a']] },
  { name: 'a delimiter is hidden by a push, and goes with its pop', spec: elements,
    input: '</a><a><b></a>(</b>)</B><></></a></a>',
    tokens: [['stray', '</a>'], ['open', '<a>'], ['open', '<b>'], ['stray', '</a>'], ['bracket', '('], ['stray', '</b>'], ['bracket', ')'], ['close', '</B>'], ['open', '<>'], ['close', '</>'], ['close', '</a>'], ['stray', '</a>']] },
  { name: 'a delimiter stays through a change of mode, and its rule competes like any other',
    spec: { tokens: { open: { match: /<([a-z]+)/, push: 'head', remember: true } }, modes: { head: { sign: { match: '>', mode: 'body' } }, body: { space, ...literals(['if']), own: { match: /(x)/, recall: true }, ...literals(['in']), name, pop: { match: '!', pop: true } } } },
    input: '<in>in inn if!<if>if in', tokens: [['open', '<in'], ['sign', '>'], ['own', 'in'], ['name', 'inn'], ['if', 'if'], ['pop', '!'], ['open', '<if'], ['sign', '>'], ['if', 'if'], ['in', 'in']] },
  { name: 'a push waits for its own type, skipped or not, and for that change of mode',
    spec: { tokens: { a: { match: 'a', push: 'first', pushAfter: 'comma' }, b: { match: 'b', push: 'second', pushAfter: 'stop' }, comma: ',', stop: { match: '.', skip: true, mode: 'last' } },
      modes: { first: { comma: ',', one: { match: 'x', pop: true } }, second: { two: { match: 'x', pop: true } }, last: { comma: ',', three: 'x' } } },
    input: 'ab.xx,xx', tokens: [['a', 'a'], ['b', 'b'], ['two', 'x'], ['three', 'x'], ['comma', ','], ['one', 'x'], ['three', 'x']] },
  { name: 'the named group is the delimiter', spec: { tokens: { newline: '\n', document: { match: /<<(['"]?)(?<tag>\w+)\1\n/, until: /^(\w+)$/m } } },
    input: "<<'E'\nEE\nE\n", tokens: [['document', "<<'E'\nEE\nE"], NEWLINE] },

  { name: 'a block that is never closed keeps its type', from: 'marked#3514', spec: { tokens: { block: { match: /^(~{3,})\n/m, until: /^(~+)$/m, unclosed: 'block' }, text: { match: fallback } } },
    input: 'a\n~~~\nb\n~~', tokens: [['text', 'a\n'], ['block', '~~~\nb\n~~']] },
  { name: 'an unclosed token is not skipped, and changes no mode', spec: { tokens: { x: { match: '<', until: '>', unclosed: 'open', skip: true, mode: 'b' }, a: { match: endOfInput, after: ['open'] } }, modes: { b: { b: { match: endOfInput } } } },
    input: '<x', tokens: [['open', '<x'], ['a', '']] },
  { name: 'a comment that is kept leaves the indentation alone', from: 'tree-sitter-gdscript#86', spec: { ...lines, tokens: { comment: { match: /#.*/, trivia: true }, ...lines.tokens } },
    input: 'a\n b\n#c\n d', tokens: [['name', 'a'], NEWLINE, INDENT, ['name', 'b'], NEWLINE, ['comment', '#c'], ['name', 'd'], DEDENT] },
  { name: 'a comment that is kept costs no semicolon, and nor does a word of trivia',
    spec: { tokens: { stop: { match: '\n', after: ['name'] }, blank: { match: /[ \n]/, skip: true }, ...literals(['um'], { trivia: true }), name, comment: { match: '/*', until: '*/', trivia: true } } },
    input: 'a um /**/\num\n', tokens: [['name', 'a'], ['um', 'um'], ['comment', '/**/'], ['stop', '\n'], ['um', 'um']] },
  { name: 'a tab is as wide as four spaces', from: 'lark#863', spec: { ...lines, indentation: { ...lines.indentation!, tabWidth: 4 } },
    input: 'a\n\tb\n    c', tokens: [['name', 'a'], NEWLINE, INDENT, ['name', 'b'], NEWLINE, ['name', 'c'], DEDENT] },
  { name: 'a tab goes to the next multiple of three', spec: { ...lines, indentation: { ...lines.indentation!, tabWidth: 3 } },
    input: 'a\n    \tb\n\t\tc', tokens: [['name', 'a'], NEWLINE, INDENT, ['name', 'b'], NEWLINE, ['name', 'c'], DEDENT] },
  { name: 'a type stands in two rule sets of a mode', spec: { tokens: { sign: { match: '(', push: 'inner' } }, modes: { inner: [{ sign: '+' }, { sign: { match: ')', pop: true } }] as never } },
    input: '(+)+', tokens: [['sign', '('], ['sign', '+'], ['sign', ')'], ['error', '+']] },
];
