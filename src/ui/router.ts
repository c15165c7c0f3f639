// The address holds the state of every view, in the form of Solr's links: #/CORE/SCREEN?params and #/~SCREEN.
import { useLayoutEffect, useState } from 'preact/hooks';
import { type Query, urlOf, withParams } from './api.ts';

export interface Route {
  /** Empty on the server's own screens. */
  readonly core: string;
  readonly screen: string;
  /** What follows the screen's name, as `level` does in #/~logging/level. */
  readonly rest: string;
  readonly params: URLSearchParams;
}

type ParamChanges = Exclude<Query, URLSearchParams>;

/** /solr/CORE/browse and /frontend stand alone, and keep their state in the query string. */
export const isStandalone: boolean = !/^\/solr\/(index\.html)?$/.test(location.pathname);
/** Browsers limit how often an address may change, so typing reaches it after a pause. */
const ADDRESS_DELAY_MS = 200;

const standalonePath = (): string => location.pathname.replace(/^\/solr/, '').replace(/^\/frontend\/?$/, '/~frontend');

function readRoute(): Route {
  const address = isStandalone ? standalonePath() + location.search : location.hash.slice(1);
  const [, path = '', query = ''] = /^\/?([^?]*)\??(.*)$/s.exec(address) ?? [];
  const parts = path.split('/');
  const core = /^(~|$)/.test(path) ? '' : (parts.shift() ?? '');
  const [screen = '', ...rest] = parts;
  return { core, screen: screen.replace(/^~/, ''), rest: rest.join('/'), params: new URLSearchParams(query) };
}

let route = readRoute();
let addressTimer: number | undefined;
const listeners = new Set<(route: Route) => void>();

function publish(next: Route): void {
  clearTimeout(addressTimer);
  route = next;
  for (const listener of listeners) listener(route);
}

addEventListener('popstate', () => publish(readRoute()));

export function useRoute(): Route {
  const [, setRoute] = useState(route);
  useLayoutEffect(() => {
    listeners.add(setRoute);
    return () => void listeners.delete(setRoute);
  }, []);
  return route;
}

/** A link to a screen of a core, or of the server when `core` is empty. */
export function link(core: string, screen = '', query?: Query): string {
  const path = core ? `${core}/${screen}` : screen && `~${screen}`;
  return urlOf(`${isStandalone ? '/solr/' : ''}#/${path}`, query);
}

function addressWith(params: URLSearchParams): string {
  return urlOf(isStandalone ? location.pathname : location.hash.split('?')[0] || '#/', params);
}

/** A link to this view with some parameters changed. */
export const linkWith = (changes: ParamChanges): string => addressWith(withParams(route.params, changes));

export function navigate(address: string): void {
  history.pushState(null, '', address);
  publish(readRoute());
}

/** Changes parameters as a step that Back undoes. */
export const pushParams = (changes: ParamChanges): void => navigate(linkWith(changes));

/** Changes parameters in place, as while typing. */
export function replaceParams(changes: ParamChanges): void {
  publish({ ...route, params: withParams(route.params, changes) });
  addressTimer = setTimeout(() => history.replaceState(null, '', addressWith(route.params)), ADDRESS_DELAY_MS);
}
