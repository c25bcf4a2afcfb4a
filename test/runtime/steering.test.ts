// A cursor reads ahead, but behaves as one that does not.

import fc from 'fast-check';
import { test } from 'vitest';
import { parseLex, type Spec } from 'wasmlex';
import { type Input, LexError, type Lexer, loadSync, type Options } from 'wasmlex/runtime';
import type { Grammar } from '../../src/grammar/grammar.js';
import { PIECES, STORED } from '../stored/modules.js';
import { twoBuilds } from '../support/builds.js';
import { fuzz } from '../support/fuzz.js';
import { grammarOf } from '../support/grammar-of.js';
import { declaringSpecs, inputsInLines } from '../support/random-declarations.js';
import { inputs } from '../support/random-inputs.js';
import { lexFiles, specs } from '../support/random-specs.js';
import { expectSameTokens } from '../support/same-tokens.js';
import { loadTiny } from '../support/tiny.js';
import { farReaching, longRuns } from './far-reaching.js';
import { NaiveCursor, tokenOf } from './model.js';
import { nearInputs, nearModes } from './near-modes.js';
import { fieldsOf, inEveryLayout } from './support.js';

const STEERING = [
  'next',
  'next',
  'next',
  'setMode',
  'setMode',
  'pushMode',
  'popMode',
  'peek',
] as const;
const VERBS = [...STEERING, ...STEERING, 'seek', 'save', 'restore', 'look', 'intrude'] as const;
type Verb = (typeof VERBS)[number];
type Command = [verb: Verb, number: number];

/** A command's number picks its mode, offset or saved place. Each returns what can be seen. */
type Commands = Record<Verb, (n: number) => unknown>;

const pick = <T>(from: readonly T[], n: number) => from[n % from.length];

function naive(grammar: Grammar, input: Input, options: Options): Commands {
  const cursor = new NaiveCursor(grammar, input, options);
  const saved = [cursor.standing];
  const scout = new NaiveCursor(grammar, input, { ...options, strict: false });
  function peek(count: number) {
    scout.standing = cursor.standing;
    while (count-- > 0) if (!scout.next()) return undefined;
    return scout.standing.token.type;
  }
  return {
    next: () => [cursor.next(), tokenOf(grammar, input, cursor.standing.token)],
    setMode: (n) => cursor.steer({ mode: n % grammar.modes.length }),
    pushMode: (n) => cursor.steer({ push: n % grammar.modes.length }),
    popMode: () => cursor.steer({ pop: true }),
    seek: (n) => cursor.seek(pick(cursor.offsets, n)),
    save: () => cursor.offsets[saved[saved.push(cursor.standing) - 1].at],
    restore: (n) => tokenOf(grammar, input, (cursor.standing = pick(saved, n)).token),
    look: () => grammar.modes[cursor.standing.modes.at(-1)!],
    peek: (n) => peek(n % 5),
    intrude() {},
  };
}

function real(lexer: Lexer, input: Input, options: Options, offsets: number[]): Commands {
  const cursor = lexer.cursor(input, options);
  const saved = [cursor.save()];
  function next() {
    try {
      return cursor.next();
    } catch (error) {
      if (error instanceof LexError) return error.offset;
      throw error;
    }
  }
  return {
    next: () => [next(), fieldsOf(cursor)],
    setMode: (n) => cursor.setMode(pick(lexer.modes, n)),
    pushMode: (n) => cursor.pushMode(pick(lexer.modes, n)),
    popMode: () => cursor.popMode(),
    seek: (n) => cursor.seek(pick(offsets, n)),
    save: () => saved[saved.push(cursor.save()) - 1].offset,
    restore: (n) => (cursor.restore(pick(saved, n)), fieldsOf(cursor)),
    look: () => cursor.mode,
    peek: (n) => cursor.peek(n % 5),
    intrude: (n) => void lexer.cursor('cab é '.repeat(n % 20)).next(),
  };
}

const play = (commands: Commands, script: Command[]) =>
  script.map(([verb, n]) => `${verb} ${n}: ${JSON.stringify(commands[verb](n))}`);

function trialsOf(input: fc.Arbitrary<Input>, verbs: readonly Verb[]) {
  const trial = fc.record({
    input,
    options: fc.record({ keepSkipped: fc.boolean(), strict: fc.constantFrom(false, false, true) }),
    script: fc.array(fc.tuple(fc.constantFrom(...verbs), fc.nat(200)), {
      maxLength: 200,
      size: 'max',
    }),
    step: fc.integer({ min: 1, max: 20 }),
  });
  return fc.array(trial, { minLength: 1, maxLength: 10, size: 'max' });
}

function expectNaiveBehaviour(spec: Spec, modules: Uint8Array[], trials) {
  const grammar = grammarOf(spec);
  const whole = modules.map((wasm) => loadSync(wasm));
  for (const { input, options, script, step } of trials) {
    const expected = play(naive(grammar, input, options), script);
    const { offsets } = new NaiveCursor(grammar, input, options);
    for (const lexer of [...whole, ...modules.map((wasm) => loadTiny(wasm, step))])
      expectSameTokens(play(real(lexer, input, options, offsets), script), expected);
  }
}

test.each<[string, fc.Arbitrary<Spec>, typeof inputs, readonly Verb[], number]>([
  ['random specs', specs, inputs, VERBS, 15],
  ['random declarations', declaringSpecs, inputsInLines, VERBS, 15],
  ['modes that share most rules', nearModes, nearInputs, VERBS, 10],
  ['random Lex files', lexFiles.map((text) => parseLex(text)), inputs, VERBS, 6],
  ['rules that read far ahead', farReaching, longRuns, STEERING, 6],
])('%s', async (_, arbitrary, input, verbs, runs) => {
  const property = fc.asyncProperty(
    arbitrary,
    twoBuilds,
    trialsOf(input, verbs),
    async (spec, ways, trials) =>
      expectNaiveBehaviour(spec, await inEveryLayout(spec, ways), trials),
  );
  await fc.assert(property, fuzz(runs));
});

test.each(STORED)('the stored modules of %s', (_, spec, modules) => {
  const text = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' })
    .map((it) => it.join(''));
  const input = fc.oneof(
    text,
    text.map((it) => Buffer.from(it)),
  );
  const property = fc.property(trialsOf(input, VERBS), (trials) =>
    expectNaiveBehaviour(spec, modules, trials),
  );
  fc.assert(property, fuzz(10));
});
