import { badRequest } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { longValue, narrowInteger, type ValueObject } from '../../base/values.ts';
import type { ComponentFactory } from '../component.ts';
import { parseContextFilter } from './context-filter.ts';
import type { Lookup, Suggestion } from './model.ts';
import { createLookup, declarationReader } from './suggesters.ts';

/** There is nothing to build or load, so these are only acknowledged. */
const COMMANDS = ['buildAll', 'build', 'reloadAll', 'reload'];
const LARGEST_LONG = 2n ** 63n - 1n;

const suggestersOf = declarationReader('suggester', createLookup);

function describe({ text, weight, payload }: Suggestion): ValueObject {
  const whole = Math.abs(weight) < 2 ** 63 ? BigInt(weight) : BigInt(Math.sign(weight)) * LARGEST_LONG;
  return { term: text, weight: longValue(narrowInteger(whole)), payload: payload ?? '' };
}

export const suggestComponent: ComponentFactory = (spec, definition) => {
  const suggesters = suggestersOf(spec, definition);
  const named = (name: string): Lookup => {
    const suggester = suggesters.get(name);
    if (suggester) return suggester();
    const hint =
      didYouMean(name, suggesters.keys()) || ` Set suggest.dictionary to one of: ${[...suggesters.keys()].join(', ')}.`;
    throw badRequest(`No suggester named ${name} was configured.${hint}`);
  };
  return {
    isRequested: (params) => suggesters.size > 0 && params.bool('suggest', false),
    respond({ params, searcher }) {
      const command = COMMANDS.find((name) => params.bool(`suggest.${name}`, false));
      const given = params.getAll('suggest.dictionary');
      const names = given.length > 0 || command?.endsWith('All') ? given : ['default'];
      const lookups = names.map((name) => [name, named(name)] as const);
      const text = params.get('suggest.q') ?? params.get('q');
      if (text === undefined) return { command };
      const filter = params.get('suggest.cfq', '').trim();
      const context = filter
        ? { accepts: parseContextFilter(filter), requiresAllTerms: params.bool('suggest.allTermsRequired', true) }
        : undefined;
      const count = params.int('suggest.count', 1);
      if (count < 1) throw badRequest(`suggest.count must be at least 1, but is ${count}.`);
      const answers = lookups.map(([name, lookup]) => {
        const suggestions = lookup({ searcher, text, count, context }).map(describe);
        return [name, new Map([[text, { numFound: suggestions.length, suggestions }]])] as const;
      });
      return { command, suggest: new Map(answers) };
    },
  };
};
