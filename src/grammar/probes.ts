// A probe is a part of the automaton that is run on demand, and takes no text. Most are started by a
// state of the automaton, for a lookahead. This file lists the others, the fixed probes, which an
// action runs: to find a closer or a delimiter, or to split a match. They come first among an
// automaton's probes, and keep their numbers through every stage.

import type { Pattern } from '../pattern/pattern.js';
import { tagsOfGroup, upToTag } from '../pattern/tags.js';
import type { Action } from './action.js';
import type { Opener } from './delimiters.js';
import type { Grammar } from './grammar.js';

/** Its match may be empty. */
export interface FixedProbe {
  readonly pattern: Pattern;
  /** The match ends where JavaScript would end it, not as late as it can. */
  readonly firstMatch: boolean;
  /** The probe begins at this tag of the pattern. For `mustAdvance`, see `Tag` in split.ts. */
  readonly from?: { readonly tag: number; readonly mustAdvance: boolean };
  /** The first rule that uses it, which gets the blame if a budget runs out. */
  readonly rule: number;
  /** What `explain` calls it. */
  readonly name: string;
}

/** Both lead from the start of an opener: one to the start of its delimiter, and one to the end. */
export interface OpenerProbes {
  readonly toStart: number;
  readonly toEnd: number;
}

/** The numbers of the fixed probes, by the grammar's lists of the same names. */
export interface FixedProbes {
  readonly all: readonly FixedProbe[];
  readonly closers: readonly { head: number; group?: OpenerProbes & { tail: number } }[];
  readonly openers: readonly OpenerProbes[];
  readonly recalls: readonly { head: number; tail: number }[];
  /** `rests` has a probe for each tag, which finds the end of a match that has come that far. */
  readonly splits: readonly { rests: number[]; assertions: number[] }[];
}

const probesIn = new WeakMap<Grammar, FixedProbes>();

export function fixedProbesOf(grammar: Grammar): FixedProbes {
  let probes = probesIn.get(grammar);
  if (!probes) probesIn.set(grammar, (probes = listProbes(grammar)));
  return probes;
}

type Add = (pattern: Pattern, role: string, options?: Partial<FixedProbe>) => number;

function listProbes(grammar: Grammar): FixedProbes {
  const { rules, closers, openers = [], recalls = [], splits = [] } = grammar;
  const all: FixedProbe[] = [];
  /** Makes the function that adds the probes of the entry that an action's `field` refers to. */
  function adderFor(field: keyof Action, index: number, title?: string): Add {
    const rule = rules.findIndex(({ action }) => action[field] === index);
    title ??= `${field} ${rules[rule]?.origin.source}`;
    return (pattern, role, options) =>
      all.push({ pattern, firstMatch: true, rule, name: title + role, ...options }) - 1;
  }

  return {
    all,
    closers: closers.map(({ source, head, group }, index) => {
      const add = adderFor('until', index, `until ${source}`);
      if (!group) return { head: add(head, '') };
      return {
        head: add(head, ', before its group'),
        group: { ...probesOfOpener(group.opener, add), tail: add(group.tail, ', after its group') },
      };
    }),
    openers: openers.map((opener, index) => probesOfOpener(opener, adderFor('remember', index))),
    recalls: recalls.map(({ head, group, firstMatch }, index) => {
      const add = adderFor('recall', index);
      return {
        head: add(head, ', before its group'),
        tail: add(group.tail, ', after its group', { firstMatch }),
      };
    }),
    splits: splits.map(({ pattern, tags, firstMatch, assertions }, index) => {
      const add = adderFor('split', index);
      return {
        rests: tags.map(({ mustAdvance = false }, entry) => {
          const from = { tag: mustAdvance ? entry - 1 : entry, mustAdvance };
          return add(pattern, `, from tag ${entry}`, { firstMatch, from });
        }),
        assertions: assertions.map((it, number) => add(it, `, assertion ${number}`)),
      };
    }),
  };
}

function probesOfOpener({ pattern }: Opener, add: Add): OpenerProbes {
  // A pattern that lacks the tags has no branch at all, and so never matches.
  const [toStart, toEnd] = tagsOfGroup(0).map((tag) => upToTag(pattern, tag) ?? pattern);
  return {
    toStart: add(toStart, ', the opener up to its group'),
    toEnd: add(toEnd, ', the opener through its group'),
  };
}
