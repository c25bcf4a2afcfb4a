// The HTML example for re2c. Each mode has a DFA, and the inside of a tag has one for each previous
// token that matters there. Tags do not nest, so one variable stands for the stack of modes.

import type { Grammar } from '../../../src/grammar/grammar.js';
import { block, type Clause, END, kindOf, scanner, textBlock } from './port.js';

const RAW = ['style', 'textarea', 'title', 'xmp', 'iframe', 'noembed', 'noframes'];
/** The modes to which the end of a tag can lead, apart from `main`. */
const CONTENTS = [...RAW, 'script', 'plaintext'];

const SPACE = String.raw` \t\n\f\r`;
const except = (characters: string): string => String.raw`[^${characters}\x00]`;
/** `<name`, in any case, where the name ends. */
const tag = (name: string): string => `'<${name}' / [${SPACE}/>]`;

export function htmlPort(grammar: Grammar): string {
  const keep = (type: string, label: string): string =>
    `KEEP(${kindOf(grammar, type)}); goto ${label};`;
  const open = (type: string, content = 'main'): string =>
    `content = IN_${content}; ${keep(type, 'tag')}`;
  const raw = (label: string, plain: string, clauses: readonly Clause[]): string =>
    textBlock(label, kindOf(grammar, 'rawText'), `${except(plain)}+`, clauses);
  const endTag = (name: string): Clause => [tag(`/${name}`), open('endTag')];
  const inTag = (label: string, clauses: readonly Clause[]): string =>
    block(label, [
      [`[${SPACE}]+`, `goto ${label};`],
      ['">"', keep('>', 'content')],
      ...clauses,
      [END, 'return count;'],
    ]);
  const attribute = `${except(`${SPACE}/>=`)}+`;
  const betweenAttributes: Clause[] = [
    ['"/>"', keep('/>', 'content')],
    ['"/"', keep('/', 'tag')],
    [attribute, keep('attribute', 'after_attribute')],
  ];
  const name = `[A-Za-z] ${except(`${SPACE}/>`)}*`;
  const rest = `${except('>')}*`;
  const contents = CONTENTS.map((it) => `IN_${it}`).join(', ');

  return scanner(`const uint8_t *run; enum { IN_main, ${contents} } content = IN_main;`, [
    'content:',
    ...['main', ...CONTENTS].map((it) => `  if (content == IN_${it}) goto ${it};`),
    textBlock('main', kindOf(grammar, 'text'), `${except('<')}+`, [
      [`'<!doctype' ${rest} ">"?`, keep('doctype', 'main')],
      ['"<!--" "-"? ">"', keep('comment', 'main')],
      ['"<!--"', 'run = start; goto comment;'],
      [`"<" ("?" | "/" ${except('A-Za-z>')}) ${rest} ">"?`, keep('comment', 'main')],
      [`"<!" "-"? (${except('>\\-')} ${rest})? ">"?`, keep('comment', 'main')],
      ['"</>"', 'goto main;'],
      ...CONTENTS.map((it): Clause => [`'<${it}'`, open('startTag', it)]),
      [`"<" ${name}`, open('startTag')],
      [`"</" ${name}`, open('endTag')],
    ]),
    block('comment', [
      [`${except('\\-')}+ | "-"`, 'goto comment;'],
      ['"--" "!"? ">"', `start = run; ${keep('comment', 'main')}`],
      [END, `YYCURSOR = start; start = run; ${keep('comment', 'main')}`],
    ]),
    inTag('tag', [
      ...betweenAttributes,
      [`"=" (${attribute})?`, keep('attribute', 'after_attribute')],
    ]),
    inTag('after_attribute', [...betweenAttributes, ['"="', keep('=', 'after_equals')]]),
    inTag('after_equals', [
      [`["] ${except('"')}* ["]? | ['] ${except("'")}* [']?`, keep('value', 'tag')],
      [`${except(`${SPACE}>"'`)} ${except(`${SPACE}>`)}*`, keep('value', 'tag')],
    ]),
    ...RAW.map((it) => raw(it, '<', [endTag(it)])),
    raw('plaintext', '', []),
    raw('script', '<', [endTag('script'), ['"<!" / "--"', keep('rawText', 'script_comment')]]),
    raw('script_comment', '<\\-', [
      endTag('script'),
      ['"-->"', keep('rawText', 'script')],
      [tag('script'), keep('rawText', 'inner_script')],
    ]),
    raw('inner_script', '<\\-', [
      ['"-->"', keep('rawText', 'script')],
      [tag('/script'), keep('rawText', 'script_comment')],
    ]),
  ]);
}
