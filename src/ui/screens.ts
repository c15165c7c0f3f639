import type { ComponentType } from 'preact';
import type { Route } from './router.ts';
import { CoreAdmin } from './screens/core-admin.tsx';

export interface Screen {
  /** Its name in a link, then any other names that lead to it. */
  readonly names: readonly string[];
  readonly title: string;
  /** An SVG path, stroked on a 16 by 16 grid. */
  readonly icon: string;
  readonly view: ComponentType<Route>;
}

const screen = (names: string | string[], title: string, view: Screen['view'], icon: string): Screen => ({
  names: [names].flat(),
  title,
  view,
  icon,
});

/** At #/~NAME, in the order of the menu. */
export const SERVER_SCREENS: readonly Screen[] = [
  screen(['', 'cores'], 'Cores', CoreAdmin, 'M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3'),
];

/** At #/CORE/NAME, in the order of the menu. */
export const CORE_SCREENS: readonly Screen[] = [];
