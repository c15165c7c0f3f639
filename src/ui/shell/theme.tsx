import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Tabs } from '../kit/controls.tsx';

const STORAGE_KEY = 'sundog.theme';
const THEMES = { auto: 'Auto', light: 'Light', dark: 'Dark' };

export function ThemePicker(): VNode {
  const [theme, setTheme] = useState(localStorage.getItem(STORAGE_KEY) ?? 'auto');
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    localStorage.setItem(STORAGE_KEY, theme);
  }, [theme]);
  return <Tabs label="Theme" value={theme} options={THEMES} onChange={setTheme} />;
}
