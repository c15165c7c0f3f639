import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { textOf } from '../../format.ts';
import { Facts } from '../../kit/data.tsx';
import { overlaps, type Stage, type Token } from './stages.ts';

interface Props {
  readonly stages: readonly Stage[];
  /** The terms that both sides end with. */
  readonly matches: ReadonlySet<string>;
  readonly isVerbose: boolean;
}

const MOST_POSITIONS = 200;
const ARROWS: Readonly<Record<string, 'previousElementSibling' | 'nextElementSibling'>> = {
  ArrowLeft: 'previousElementSibling',
  ArrowRight: 'nextElementSibling',
};

/** Tab stops once in each stage, and the arrows move along it. */
function moveFocus({ key, target }: KeyboardEvent): void {
  const neighbour = key in ARROWS && (target as HTMLElement)[ARROWS[key]];
  if (neighbour instanceof HTMLElement) neighbour.focus();
}

/** A row for each stage and a column for each position. */
export function StageGrid({ stages, matches, isVerbose }: Props): VNode {
  const [pointed, setPointed] = useState<Token>();
  const [chosen, setChosen] = useState<Token>();
  const lastPosition = stages.reduce((last, { tokens }) => Math.max(last, tokens.at(-1)?.position ?? 0), 1);
  const columns = Math.min(lastPosition, MOST_POSITIONS);
  const chosenStage = chosen && stages.find(({ tokens, removed }) => [...tokens, ...removed].includes(chosen));
  const traced = pointed ?? (chosenStage && chosen);

  function tokenButton(token: Token, i: number, isFinal: boolean): VNode {
    const { text, position, length, change, start, end } = token;
    const isMatch = isFinal && change !== 'removed' && matches.has(text);
    return (
      <button
        class={`token ${change} ${isMatch ? 'match' : ''} ${traced && overlaps(traced, token) ? 'traced' : ''}`}
        style={{ gridColumn: `${Math.max(1, position)} / span ${Math.min(length, columns - position + 1)}` }}
        tabIndex={i === 0 ? 0 : -1}
        aria-label={`${text}, position ${position}, ${change}${isMatch ? ', matches' : ''}`}
        aria-pressed={token === chosen}
        onClick={() => setChosen(token === chosen ? undefined : token)}
        onPointerEnter={() => setPointed(token)}
        onPointerLeave={() => setPointed(undefined)}
      >
        {text || '∅'}
        {isVerbose && <small>{`${start}–${end}`}</small>}
      </button>
    );
  }

  return (
    <>
      <div class="stage-scroll">
        <ol class="stages" style={{ '--positions': String(columns) }} onKeyDown={moveFocus}>
          <li class="positions" aria-hidden="true">
            <h3>Position</h3>
            {Array.from({ length: columns }, (_, i) => (
              <span>{i + 1}</span>
            ))}
          </li>
          {stages.map(({ name, text, tokens, removed }, depth) => (
            <li aria-label={name}>
              <h3>{name.split(/(?<=[a-z])(?=[A-Z])/).flatMap((word) => [word, <wbr />])}</h3>
              {text === undefined ? (
                <div class="tokens">
                  {[...tokens, ...removed]
                    .filter(({ position }) => position <= columns)
                    .sort((a, b) => a.position - b.position)
                    .map((token, i) => tokenButton(token, i, depth === stages.length - 1))}
                </div>
              ) : (
                <code class="characters">{text}</code>
              )}
            </li>
          ))}
        </ol>
      </div>
      {lastPosition > columns && (
        <p class="muted">
          The first {columns} of {lastPosition} positions are shown.
        </p>
      )}
      {chosenStage && (
        <div class="token-details" role="status">
          <h3>After {chosenStage.name}</h3>
          <Facts
            of={Object.fromEntries(Object.entries(chosen.attributes).map(([name, value]) => [name, textOf(value)]))}
          />
        </div>
      )}
    </>
  );
}
