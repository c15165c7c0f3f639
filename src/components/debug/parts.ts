// The parts of the `debug` section, to which several components may add.
import type { Params } from '../../base/params.ts';
import type { Value, ValueObject } from '../../base/values.ts';

const PARTS = ['query', 'results', 'timing', 'track'] as const;

export function asksForDebug(params: Params, part: (typeof PARTS)[number]): boolean {
  return (
    params.bool('debugQuery', false) ||
    params.getAll('debug').some((one) => one === part || one === 'all' || one === 'true')
  );
}

export function asksForAnyDebug(params: Params): boolean {
  return (params.has('debug') || params.has('debugQuery')) && PARTS.some((part) => asksForDebug(params, part));
}

/** Adds a component's sections to the answer. Its `debug` joins the earlier ones, and moves to the end. */
export function addSections(sections: Record<string, Value | undefined>, added: ValueObject | undefined): void {
  const earlier = sections.debug as ValueObject | undefined;
  Object.assign(sections, added);
  if (!earlier) return;
  const debug = { ...earlier, ...(sections.debug as ValueObject | undefined) };
  delete sections.debug;
  sections.debug = debug;
}
