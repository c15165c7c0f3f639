import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useCores } from '../cores.ts';
import { Select } from '../kit/controls.tsx';
import { link, navigate, type Route } from '../router.ts';
import { CORE_SCREENS, type Screen, SERVER_SCREENS } from '../screens.ts';
import { SignOut } from './sign-in.tsx';
import { ThemePicker } from './theme.tsx';

function Links({ screens, core, current }: { screens: readonly Screen[]; core: string; current?: Screen }): VNode {
  return (
    <ul>
      {screens.map((screen) => (
        <li key={screen.title}>
          <a href={link(core, screen.names[0])} aria-current={screen === current ? 'page' : undefined}>
            <svg viewBox="0 0 16 16" aria-hidden="true">
              <path d={screen.icon} />
            </svg>
            {screen.title}
          </a>
        </li>
      ))}
    </ul>
  );
}

function Brand(): VNode {
  return (
    <a class="brand" href={link('')}>
      <img src="/solr/~ui/logo.svg" alt="" width="28" height="28" />
      Sundog
    </a>
  );
}

/** What a page that stands alone has instead of the sidebar. */
export function TopBar(): VNode {
  return (
    <header class="row spread">
      <Brand />
      <SignOut />
      <ThemePicker />
    </header>
  );
}

export function Sidebar({ route, current }: { route: Route; current?: Screen }): VNode {
  const names = Object.keys(useCores().status).sort();
  const [lastCore, setLastCore] = useState(route.core);
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    if (route.core) setLastCore(route.core);
    setOpen(false);
  }, [route.core, route.screen]);
  const core = [route.core, lastCore].find((name) => names.includes(name)) ?? names.at(0);
  return (
    <header class="sidebar">
      <div class="row spread">
        <Brand />
        <button class="menu-button" aria-expanded={isOpen} aria-controls="menu" onClick={() => setOpen(!isOpen)}>
          Menu
        </button>
      </div>
      <nav id="menu" aria-label="Screens" class={isOpen ? 'open' : undefined}>
        <Links screens={SERVER_SCREENS} core="" current={current} />
        {core && (
          <div>
            <Select
              label="Core"
              value={core}
              options={names}
              onChange={(name) => navigate(link(name, route.core ? route.screen : ''))}
            />
            <Links screens={CORE_SCREENS} core={core} current={current} />
          </div>
        )}
        <SignOut />
        <ThemePicker />
      </nav>
    </header>
  );
}
