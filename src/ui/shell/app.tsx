import './shell.css';
import type { VNode } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { type CoreList, CoresContext, loadCores } from '../cores.ts';
import { useLoad } from '../hooks.ts';
import { Empty, ErrorNote, Loaded } from '../kit/feedback.tsx';
import { Page } from '../kit/layout.tsx';
import { isStandalone, link, type Route, useRoute } from '../router.ts';
import { findScreen, type Screen } from '../screens.ts';
import { Sidebar, TopBar } from './sidebar.tsx';
import { SignIn } from './sign-in.tsx';

const CORES_EVERY_MS = 5000;

function View({ route, screen, cores }: { route: Route; screen?: Screen; cores: CoreList }): VNode {
  const [fault] = useErrorBoundary() as [Error | undefined, unknown];
  const { core } = route;
  const isLoaded = !core || Object.hasOwn(cores.status, core);
  if (fault) return <ErrorNote error={new Error(`This screen could not be shown: ${fault.message}`)} />;
  if (screen && isLoaded) return <screen.view {...route} />;
  if (!isLoaded && Object.hasOwn(cores.initFailures, core)) {
    return (
      <Page title={core} about="This core failed to load. Correct its files, then reload it under Cores.">
        <ErrorNote error={new Error(cores.initFailures[core])} />
      </Page>
    );
  }
  return (
    <Empty title={isLoaded ? `There is no screen named “${route.screen}”` : `There is no core named “${core}”`}>
      Choose one from the menu, or see <a href={link('', 'cores')}>all cores</a>.
    </Empty>
  );
}

export function App(): VNode {
  const route = useRoute();
  const cores = useLoad((signal) => loadCores(signal), [route.core], { everyMs: CORES_EVERY_MS });
  const screen = findScreen(route);
  useEffect(() => {
    document.title = [screen?.title, route.core, 'Sundog'].filter(Boolean).join(' · ');
    scrollTo(0, 0);
  }, [screen, route.core]);
  return (
    <CoresContext.Provider value={{ status: {}, initFailures: {}, ...cores.data, reload: cores.reload }}>
      <div class={isStandalone ? 'standalone' : 'shell'}>
        <button class="skip" onClick={() => document.querySelector('main')?.focus()}>
          Skip to content
        </button>
        {isStandalone ? <TopBar /> : <Sidebar route={route} current={screen} />}
        <main tabIndex={-1}>
          <Loaded from={cores} keepsStale>
            {(list) => <View key={`${route.core}/${route.screen}`} route={route} screen={screen} cores={list} />}
          </Loaded>
        </main>
        <SignIn />
      </div>
    </CoresContext.Provider>
  );
}
