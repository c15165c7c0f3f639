import type { ComponentType } from 'preact';
import type { Route } from './router.ts';
import { Analysis } from './screens/analysis/analysis.tsx';
import { Browse } from './screens/browse.tsx';
import { Cloud } from './screens/cloud.tsx';
import { Clusters, ClustersOfAnyCore } from './screens/clusters/clusters.tsx';
import { CoreAdmin } from './screens/core-admin.tsx';
import { Dashboard } from './screens/dashboard.tsx';
import { DataImport } from './screens/data-import.tsx';
import { Documents } from './screens/documents/documents.tsx';
import { Explore } from './screens/explore/explore.tsx';
import { Files } from './screens/files.tsx';
import { Logging } from './screens/logging.tsx';
import { Overview } from './screens/overview.tsx';
import { Plugins } from './screens/plugins.tsx';
import { QueryScreen } from './screens/query/query.tsx';
import { Replication } from './screens/replication.tsx';
import { SchemaScreen } from './screens/schema/schema.tsx';
import { Segments } from './screens/segments.tsx';
import { Stories } from './screens/stories/stories.tsx';
import { System } from './screens/system.tsx';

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
  screen('', 'Dashboard', Dashboard, 'M1.5 8.5h3l2-5.5 3 10 2-4.5h3'),
  screen('cores', 'Cores', CoreAdmin, 'M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3'),
  screen('stories', 'Stories', Stories, 'M2 3.5h7M5 8h9M3.5 12.5h7'),
  screen('logging', 'Logging', Logging, 'M2.5 4l4 4-4 4M8.5 12.5h5'),
  screen(
    ['threads', 'java-properties'],
    'System',
    System,
    'M4 4h8v8H4zM6.5 2v2m3-2v2m-3 8v2m3-2v2M2 6.5h2m-2 3h2m8-3h2m-2 3h2',
  ),
  screen('cloud', 'Cloud', Cloud, 'M4.5 12.5a3 3 0 01-.3-6 4 4 0 017.7.6 2.7 2.7 0 01-.4 5.4z'),
];

/** At #/CORE/NAME, in the order of the menu. */
export const CORE_SCREENS: readonly Screen[] = [
  screen(['core-overview', '', 'ping'], 'Overview', Overview, 'M2.5 7L8 2.5 13.5 7v6.5h-11z'),
  screen('query', 'Query', QueryScreen, 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.5 10.5L14 14'),
  screen('analysis', 'Analysis', Analysis, 'M2 3h12L9.5 8.5V13l-3-1.5v-3z'),
  screen(['schema', 'schema-browser'], 'Schema', SchemaScreen, 'M2 3h12v10H2zM2 6.5h12M6 3v10'),
  screen('documents', 'Documents', Documents, 'M3.5 2h6l3 3v9h-9zM8 7v4M6 9h4'),
  screen('dataimport', 'Dataimport', DataImport, 'M8 2v7.5M5 7l3 3 3-3M2.5 10.5v3h11v-3'),
  screen('browse', 'Browse', Browse, 'M2 4h2M2 8h2M2 12h2M7 4h7M7 8h7M7 12h7'),
  screen('clusters', 'Clusters', Clusters, 'M2 2.5h12v11H2zM8 2.5v11M8 9h6M11 9v4.5'),
  screen('explore', 'Explore', Explore, 'M8 2a6 6 0 100 12A6 6 0 008 2zM10.5 5.5L9 9l-3.5 1.5L7 7z'),
  screen('files', 'Files', Files, 'M2 3.5h4.5L8 5.5h6V13H2z'),
  screen('segments', 'Segments', Segments, 'M2.5 4h11M2.5 8h7M2.5 12h3'),
  screen('replication', 'Replication', Replication, 'M2 2h8v8H2zM6 12.5V14h8V6h-1.5'),
  screen('plugins', 'Plugins and stats', Plugins, 'M6 2v3m4-3v3M4 5h8v3a4 4 0 01-8 0zM8 12v2'),
];

const FRONTEND = screen('frontend', 'Clusters', ClustersOfAnyCore, '');

export const findScreen = ({ core, screen: name }: Route): Screen | undefined =>
  (core ? CORE_SCREENS : [...SERVER_SCREENS, FRONTEND]).find(({ names }) => names.includes(name));
